namespace GridApi.Postgres.Spatial;

/// <summary>
/// The region in which a projection can be inverted, in meters from its origin. Each size is SQL: <c>{r}</c> is the Earth's radius, and
/// <c>{lat_1}</c> and the like are the reference system's settings.
/// </summary>
/// <param name="Methods">Their names in PROJ.</param>
/// <param name="East">How far a box reaches to either side.</param>
/// <param name="North">How far it reaches up and down.</param>
/// <param name="Ring">What the box is cut down to, where the map is round.</param>
internal sealed record MapExtent(string[] Methods, string East, string North, MapRing? Ring = null)
{
    private const string Far = "1e9";

    // A cone's formulas are those of a sphere here, which puts the poles up to 40 km off.
    private const string Margin = "50000";
    private const string Cone = "2 * {r} / (sind({lat_1}) + sind({lat_2}))";
    private const string Sines = "sind({lat_1}) * sind({lat_2})";
    private const string Sum = "abs(sind({lat_1}) + sind({lat_2}))";
    private const string Equator = "{r} * (abs(cotd({lat_1})) + abs(radians({lat_1})))";

    /// <summary>The methods whose maps reach past their rings, and whose longitudes grow evenly with the easting.</summary>
    public static IReadOnlyList<string> Rimmed { get; } = ["robin", "eck4"];

    /// <summary>The extent for a method that is not listed. Those inverted by iteration, such as Cassini's, are valid this far.</summary>
    public static MapExtent Local { get; } = new([], "3e6", "3e6");

    public static IReadOnlyList<MapExtent> All { get; } =
    [
        new(["longlat"], "540", "90"),
        new(["utm", "tmerc"], "16e6", Far),
        new(
            [
                "merc", "webmerc", "lcc", "stere", "sterea", "omerc", "somerc", "krovak", "nzmg", "eqc", "eqdc", "eqearth", "gnom",
                "geocent", "mill", "gall", "vandg", "aitoff", "wintri", "wink1", "crast", "loxim", "eck1", "eck3", "eck5",
            ],
            Far,
            Far),
        new(["aea"], Far, Far, new(
            Center: $"{Cone} * sqrt(1 + {Sines} - (sind({{lat_1}}) + sind({{lat_2}})) * sind({{lat_0}}))",
            Inner: $"abs({Cone}) * sqrt(abs(1 + {Sines} - {Sum})) + {Margin}",
            Outer: $"abs({Cone}) * sqrt(1 + {Sines} + {Sum}) - {Margin}")),
        new(["bonne"], Far, Far, new(
            Center: "{r} * cotd({lat_1})",
            Inner: $"{Equator} - {{r}} * pi() / 2 + {Margin}",
            Outer: $"{Equator} + {{r}} * pi() / 2 - {Margin}")),
        new(["aeqd"], Far, Far, new(Outer: "3.14159 * {r}")),
        new(["laea"], "9e6", "9e6"),
        new(["poly"], "6e6", "6e6"),
        new(["tpeqd"], "1e7", "1e7"),
        new(["ortho"], Far, Far, new(Outer: "0.99 * {r}")),
        new(["geos"], Far, Far, new(Outer: "5.4e6")),
        new(["cea"], Far, "{r} / cosd({lat_ts})"),
        new(["sinu"], Far, "{r} * CASE WHEN {r} < 6372000 THEN 1.5707963268 ELSE 1.568164141 END"),
        new(["moll"], Far, "1.4142135623731 * {r}", new(Outer: "1.41421357 * {r}", Squeeze: "0.5")),
        new(["robin"], "2.67 * {r}", "1.3523001 * {r}", new(Outer: "1.57 * {r}", Squeeze: "0.59")),
        new(["wink2"], Far, Far, new(Outer: "1.57 * {r}", Squeeze: "0.612")),
        new(["goode", "igh"], Far, "1.36141 * {r}"),
        new(["eck2"], Far, "1.4472026 * {r}"),
        new(["eck4"], "2.65300085635402 * {r}", "1.32650042817701 * {r}", new(Outer: "1.3265 * {r}", Squeeze: "0.5")),
        new(["eck6"], Far, "1.38548248378914 * {r}"),
        new(["wag4"], Far, "1.35574667540787 * {r}"),
        new(["wag5"], Far, "1.47103877663749 * {r}"),
        new(["qua_aut"], Far, "1.5 * {r}"),

        // PROJ has no inverse for this one.
        new(["wag7"], "-1", "-1"),
    ];

    public static MapExtent Of(string method) => All.FirstOrDefault(extent => extent.Methods.Contains(method)) ?? Local;
}

/// <summary>
/// A ring between two circles around a point north of the origin. Eastings are first multiplied by the squeeze, which makes an
/// elliptical map round.
/// </summary>
internal sealed record MapRing(string Outer, string Inner = "0", string Center = "0", string Squeeze = "1");
