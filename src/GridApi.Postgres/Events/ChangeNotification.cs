using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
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

    /// <summary>Set on the reset that installing a change log sends, after which the table's changes come from that log.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsSchemaChange { get; init; }

    /// <summary>Parses a payload. Null if it is not a valid notification, since any role may notify the channel.</summary>
    public static ChangeNotification? Parse(string payload)
    {
        try
        {
            var notification = JsonSerializer.Deserialize<ChangeNotification>(payload, Format);
            if (notification is not { Action: "insert" or "update" or "delete" or Reset })
            {
                return null;
            }

            if (notification.Old.Concat(notification.New).Any(row => row?.Length != notification.Columns.Length))
            {
                return null;
            }

            var isValid = notification.Action is Reset || notification.Old.Length + notification.New.Length > 0;
            return isValid ? notification : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>The JSON to send, or that of a reset if it is too long for NOTIFY.</summary>
    public string ToPayload()
    {
        var json = JsonSerializer.Serialize(this, Format);
        return Encoding.UTF8.GetByteCount(json) <= MaxBytes ? json : new ChangeNotification(Schema, Table, Reset).ToPayload();
    }

    /// <summary>The position of each column in a row, or null if the notification lacks one of them.</summary>
    public int[]? Find(IEnumerable<string?> columns)
    {
        var positions = columns.Select(column => column is null ? -1 : Array.IndexOf(Columns, column)).ToArray();
        return positions.Contains(-1) ? null : positions;
    }

    public int[]? FindKey(Grid grid) => grid.Key.Count > 0 ? Find(grid.Key.Select(field => field.Column)) : null;
}
