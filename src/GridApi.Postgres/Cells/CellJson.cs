using System.Text.Encodings.Web;
using System.Text.Json;

namespace GridApi.Postgres.Cells;

/// <summary>The JSON options that replies, ids and exports share, so that they all write a cell alike.</summary>
internal static class CellJson
{
    // Relaxed escaping is safe because nosniff keeps a browser from reading a reply as a page.
    public static readonly JsonWriterOptions Options =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, SkipValidation = true, MaxDepth = int.MaxValue };
}
