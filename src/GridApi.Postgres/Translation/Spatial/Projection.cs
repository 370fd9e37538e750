using System.Globalization;
using NetTopologySuite.Geometries;

namespace GridApi.Postgres.Translation.Spatial;

/// <summary>
/// Where a reference system can be trusted, from its PROJ.4 text. <c>ST_Transform</c> raises an error outside a projection's domain, and
/// SQL cannot catch one.
/// </summary>
internal sealed class Projection
{
    private const double FarMeters = 1e9;
    private const double EarthRadius = 6_378_137;

    private static readonly Envelope Degrees = new(-540, 540, -90, 90);

    private readonly Dictionary<string, string> settings = [];

    public Projection(string proj4)
    {
        foreach (var setting in proj4.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(text => text.TrimStart('+').Split('=')))
        {
            settings[setting[0]] = setting[^1];
        }
    }

    /// <summary>Stands in for <see cref="StoredRange"/> where only SQL knows the system: the first pattern that its text fits.</summary>
    public static IReadOnlyList<(string Pattern, Envelope Range)> RoughRanges { get; } =
    [
        ("proj=longlat", Degrees),
        ("proj=(utm|laea|aea) ", new(-12_000_000, 12_000_000, -12_000_000, 12_000_000)),
        ("proj=", new(-FarMeters, FarMeters, -FarMeters, FarMeters)),
    ];

    /// <summary>False for the systems of other planets and moons, which PROJ will not convert.</summary>
    public bool IsOnEarth => Math.Abs((Number("R", Number("a", EarthRadius)) / EarthRadius) - 1) < 0.01;

    public double CentralMeridian => Method == "utm" ? (Number("zone") * 6) - 183 : Number("lon_0", Number("lonc"));

    /// <summary>The stored coordinates that can be turned into longitude and latitude.</summary>
    public Envelope StoredRange => Method switch
    {
        "longlat" => Degrees,
        "utm" or "tmerc" => AroundOrigin(16_000_000, FarMeters),
        "laea" => AroundOrigin(9_000_000, 9_000_000),
        "aea" => AroundOrigin(12_000_000, 12_000_000),
        "moll" => AroundOrigin(2 * Math.Sqrt(2) * EarthRadius, Math.Sqrt(2) * EarthRadius),
        _ => AroundOrigin(FarMeters, FarMeters),
    };

    private string Method => settings.GetValueOrDefault("proj", "");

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

    private Envelope AroundOrigin(double eastMeters, double northMeters)
    {
        var unit = Number("to_meter", settings.GetValueOrDefault("units") switch { "ft" or "us-ft" => 0.3048, "km" => 1000, _ => 1 });
        var (x, y) = (Method == "utm" ? 500_000 : Number("x_0"), Number("y_0"));
        return new((x - eastMeters) / unit, (x + eastMeters) / unit, (y - northMeters) / unit, (y + northMeters) / unit);
    }

    private double Number(string name, double otherwise = 0) =>
        double.TryParse(settings.GetValueOrDefault(name), CultureInfo.InvariantCulture, out var number) ? number : otherwise;
}
