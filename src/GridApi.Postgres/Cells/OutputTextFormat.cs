namespace GridApi.Postgres.Cells;

/// <summary>Any type, as the text that its own output function gives.</summary>
internal sealed class OutputTextFormat : TextFormat
{
    // A cast to text may differ from the output: inet's adds a mask. IS NOT NULL would fail a composite that has a null part.
    public override string Select(string expression) =>
        $"CASE WHEN ({expression}) IS DISTINCT FROM NULL THEN pg_catalog.concat({expression}) END";
}
