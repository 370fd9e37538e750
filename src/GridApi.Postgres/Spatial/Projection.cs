using System.Globalization;
using NetTopologySuite.Geometries;

namespace GridApi.Postgres.Spatial;

/// <summary>The settings of a reference system, from its PROJ.4 text.</summary>
internal sealed class Projection
{
    private const double EarthRadius = 6_378_137;

    private readonly Dictionary<string, string> settings = [];

    public Projection(string proj4)
    {
        foreach (var setting in proj4.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(text => text.TrimStart('+').Split('=')))
        {
            settings[setting[0]] = setting[^1];
        }
    }

    /// <summary>False for the systems of other planets and moons, which PROJ will not convert.</summary>
    public bool IsOnEarth => Math.Abs((Setting("r") / EarthRadius) - 1) < 0.01;

    public double CentralMeridian => Method == "utm" ? (Number("zone") * 6) - 183 : Number("lon_0", Number("lonc"));

    public string Method => settings.GetValueOrDefault("proj", "");

    /// <summary>A setting that a <see cref="MapExtent"/> uses. <c>unit</c> is the size of the coordinates' unit in meters.</summary>
    public double Setting(string name) => name switch
    {
        "r" => Number("R", Number("a", EarthRadius)),
        "unit" => Number("to_meter", settings.GetValueOrDefault("units") switch { "ft" or "us-ft" => 0.3048, "km" => 1000, _ => 1 }),
        "x_0" when Method == "utm" => 500_000,
        _ => Number(name),
    };

    /// <summary>Whether a box in degrees projects without an error and without a tear, so that its outline bounds all inside it.</summary>
    public bool CanProject(Envelope box)
    {
        if (settings.GetValueOrDefault("pm", "paris") != "paris")
        {
            return false;
        }

        var reach = Math.Abs(Math.IEEERemainder(box.Centre.X - CentralMeridian, 360)) + (box.Width / 2);
        var latitude = Number("lat_0");
        var isNearOrigin = reach <= 40 && box.MinY >= latitude - 40 && box.MaxY <= latitude + 40;
        return Method switch
        {
            "longlat" => reach <= 175,
            "merc" or "webmerc" => reach <= (CentralMeridian == 0 ? 180 : 175) && box is { MinY: > -89.9, MaxY: < 89.9 },
            "utm" or "tmerc" => reach <= 60,
            "lcc" or "aea" or "eqdc" or "eqc" or "cea" or "moll" or "sinu" or "robin" or "eqearth" =>
                reach <= 90 && box is { MinY: > -85, MaxY: < 85 },
            "stere" or "laea" or "aeqd" when Math.Abs(latitude) == 90 => latitude > 0 ? box.MinY >= -45 : box.MaxY <= 45,
            "stere" or "laea" or "aeqd" or "sterea" => isNearOrigin,
            "somerc" or "omerc" or "cass" or "poly" or "krovak" or "nzmg" =>
                reach <= 10 && Math.Abs(box.Centre.Y - latitude) + box.Height <= 15,
            _ => false,
        };
    }

    private double Number(string name, double otherwise = 0) =>
        double.TryParse(settings.GetValueOrDefault(name), CultureInfo.InvariantCulture, out var number) ? number : otherwise;
}
