using System.Globalization;
using GridApi.Core.Areas;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;

namespace GridApi.Core.Requests;

/// <summary>Reads requests for tiles and extents. Their <c>field</c> is left to <c>MapBinder</c>.</summary>
internal static class MapReader
{
    private static readonly string[] Members = ["field", .. QueryReader.SelectionMembersWith()];

    public static Query ReadExtent(InputValue body, Grid grid) => Read(body, grid, Members);

    public static Query ReadTile(InputValue body, Grid grid) => Read(body, grid, [.. Members, "fields"]);

    /// <summary>Reads the segments of a tile's path. Map libraries often end it with a file extension.</summary>
    public static Tile ReadAddress(string z, string x, string y)
    {
        var zoom = ReadIndex("z", z, Tile.MaxZoom);
        var last = (1 << zoom) - 1;
        var row = Path.GetExtension(y) is ".mvt" or ".pbf" ? y[..y.LastIndexOf('.')] : y;
        return new(zoom, ReadIndex("x", x, last), ReadIndex("y", row, last));
    }

    private static Query Read(InputValue body, Grid grid, string[] members)
    {
        if (!body.IsNull)
        {
            body.AllowOnly(members);
        }

        var query = QueryReader.ReadSelection(body, QueryReader.ReadContext(body, grid), new(0, 0, InputPath.Root));
        return query with { Fields = query.Fields ?? [] };
    }

    private static int ReadIndex(string name, string text, int max)
    {
        if (int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var index) && index <= max)
        {
            return index;
        }

        throw RequestException.Invalid(
            InputPath.Root[name], $"There is no tile with {name} = {ErrorText.Quote(text)}. Give a whole number from 0 to {max}.");
    }
}
