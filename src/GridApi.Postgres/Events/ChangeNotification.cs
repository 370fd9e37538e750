using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using GridApi.Core.Grids;

namespace GridApi.Postgres.Events;

/// <summary>
/// What a write tells every instance through NOTIFY: some columns of the rows that it changed, before and after, as PostgreSQL's text.
/// Installed triggers send this format too, so it can only be added to.
/// </summary>
internal sealed record ChangeNotification(string Schema, string Table, string Action)
{
    public const string Channel = "gridapi";
    public const string Reset = "reset";
    public const int MaxBytes = 7999;

    private static readonly JsonSerializerOptions Format = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public string[] Columns { get; init; } = [];

    public string?[][] Old { get; init; } = [];

    public string?[][] New { get; init; } = [];

    /// <summary>Null for anything else, since any role may notify the channel.</summary>
    public static ChangeNotification? Parse(string payload)
    {
        try
        {
            return JsonSerializer.Deserialize<ChangeNotification>(
                payload, Format) is { Action: "insert" or "update" or "delete" or Reset } notification
                && notification.Old.Concat(notification.New).All(row => row?.Length == notification.Columns.Length)
                && (notification.Action is Reset || notification.Old.Length + notification.New.Length > 0)
                    ? notification
                    : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public string ToPayload() => JsonSerializer.Serialize(this, Format) is var whole && Encoding.UTF8.GetByteCount(whole) <= MaxBytes
        ? whole
        : new ChangeNotification(Schema, Table, Reset).ToPayload();

    /// <summary>Where each column is in a row; null if one is not there.</summary>
    public int[]? Find(IEnumerable<string?> columns) =>
        columns.Select(column => column is null ? -1 : Array.IndexOf(Columns, column)).ToArray() is var found && !found.Contains(-1)
            ? found
            : null;

    public int[]? FindKey(Grid grid) => grid.Key.Count > 0 ? Find(grid.Key.Select(field => field.Column)) : null;
}
