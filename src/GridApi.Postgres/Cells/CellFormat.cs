using System.Text.Json;

namespace GridApi.Postgres.Cells;

/// <summary>How the cells of one type are selected and written. A cell is a value, never null, in PostgreSQL's binary format.</summary>
internal abstract class CellFormat
{
    /// <summary>The SQL that gives the expression's value in the form that this format reads.</summary>
    public virtual string Select(string expression) => expression;

    /// <summary>Whether a result's column of that type holds what this format reads.</summary>
    public abstract bool Reads(uint type);

    public abstract void WriteJson(ReadOnlySpan<byte> cell, Utf8JsonWriter writer);

    /// <summary>Text that PostgreSQL reads back to exactly the same value, whatever its DateStyle and TimeZone.</summary>
    public abstract string ToLiteral(ReadOnlySpan<byte> cell);
}
