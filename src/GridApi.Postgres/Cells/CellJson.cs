using System.Text.Encodings.Web;
using System.Text.Json;

namespace GridApi.Postgres.Cells;

/// <summary>Replies, ids and exports must spell a cell alike.</summary>
internal static class CellJson
{
    // Relaxed escaping is safe because nosniff keeps a browser from reading a reply as a page.
    public static readonly JsonWriterOptions Options =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, SkipValidation = true, MaxDepth = int.MaxValue };
}
