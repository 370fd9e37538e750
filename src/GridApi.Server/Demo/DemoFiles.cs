using System.Globalization;
using System.IO.Compression;
using GridApi.Server.Demo.Model;
using Microsoft.VisualBasic.FileIO;
using NetTopologySuite.Geometries;

namespace GridApi.Server.Demo;

/// <summary>Reads the files that the assembly carries for the demo.</summary>
internal static class DemoFiles
{
    public const string Credit = "Places from GeoNames (geonames.org, CC BY 4.0), countries from countries-list (MIT).";

    private static readonly GeometryFactory Wgs84 = new(new PrecisionModel(), 4326);

    public static string Settings()
    {
        using var reader = new StreamReader(Open("grids.json"));
        return reader.ReadToEnd();
    }

    public static List<Country> Countries() =>
    [
        .. Rows(Open("countries.csv")).Select(cells =>
            new Country(cells[0], cells[1], cells[2], cells[3], cells[4] is "" ? null : cells[4], Codes(cells[5]), Codes(cells[6]))),
    ];

    public static List<City> Cities() =>
    [
        .. Rows(new GZipStream(Open("cities.csv.gz"), CompressionMode.Decompress)).Select(cells =>
            new City(Parse<int>(cells[0]), cells[1], cells[2], cells[3], Parse<int>(cells[4]), Location(cells[5], cells[6]))),
    ];

    private static Stream Open(string name) => typeof(DemoFiles).Assembly.GetManifestResourceStream($"Demo.{name}")!;

    private static IEnumerable<string[]> Rows(Stream csv)
    {
        using var parser = new TextFieldParser(csv) { Delimiters = [","], TrimWhiteSpace = false };
        parser.ReadLine();
        while (parser.ReadFields() is { } cells)
            yield return cells;
    }

    private static string[] Codes(string arrayLiteral) => arrayLiteral.Trim('{', '}').Split(',', StringSplitOptions.RemoveEmptyEntries);

    private static Point Location(string longitude, string latitude) =>
        Wgs84.CreatePoint(new Coordinate(Parse<double>(longitude), Parse<double>(latitude)));

    private static T Parse<T>(string text) where T : IParsable<T> => T.Parse(text, CultureInfo.InvariantCulture);
}
