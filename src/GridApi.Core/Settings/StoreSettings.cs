using System.Text;
using GridApi.Core.Input;

namespace GridApi.Core.Settings;

/// <summary>Where saved filters are stored. Without a connection of its own, that is the grids' database.</summary>
internal sealed record StoreSettings(string Schema, string? Connection)
{
    public const string FiltersTable = "gridapi_saved_filters";
    public const string HistoryTable = "gridapi_migrations";

    private const string DefaultSchema = "gridapi";
    private const int MaxNameLength = 63;

    public static StoreSettings? Read(InputValue store)
    {
        if (store.IsNull)
        {
            return null;
        }

        store.AllowOnly("schema", "connection");
        var schema = store["schema"].OptionalString() ?? DefaultSchema;
        var isReserved = schema is "$user" || schema.StartsWith("pg_", StringComparison.Ordinal);
        if (isReserved || Encoding.UTF8.GetByteCount(schema) is 0 or > MaxNameLength)
        {
            throw store["schema"].Expected($"a schema's name of 1 to {MaxNameLength} bytes that PostgreSQL does not reserve");
        }
        return new(schema, store["connection"].OptionalString());
    }
}
