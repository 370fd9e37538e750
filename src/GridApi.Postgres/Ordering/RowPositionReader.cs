using GridApi.Postgres.Cells;
using GridApi.Postgres.Translation;
using Npgsql;

namespace GridApi.Postgres.Ordering;

/// <summary>Selects and reads the values of order terms.</summary>
internal sealed class RowPositionReader : IDisposable
{
    private readonly CellBuffer cells = new();
    private readonly (int Ordinal, CellFormat Format)[] terms;
    private readonly List<string> selected;

    /// <summary>A term that is among the expressions selected anyway is not selected again.</summary>
    public RowPositionReader(IReadOnlyList<OrderTerm> terms, IEnumerable<string>? selectedAnyway = null)
    {
        selected = [.. selectedAnyway ?? []];
        this.terms = [.. terms.Select(Locate)];
    }

    public IReadOnlyList<string> Selected => selected;

    public RowPosition Read(NpgsqlDataReader reader)
    {
        var values = new string?[terms.Length];
        for (var index = 0; index < values.Length; index++)
        {
            var (ordinal, format) = terms[index];
            values[index] = reader.IsDBNull(ordinal) ? null : cells.ReadLiteral(reader, ordinal, format);
        }

        return new(values);
    }

    public void Dispose() => cells.Dispose();

    private (int, CellFormat) Locate(OrderTerm term)
    {
        var format = term.Format;
        var sql = format.Select(term.Sql);
        if (!selected.Contains(sql))
        {
            selected.Add(sql);
        }

        return (selected.IndexOf(sql), format);
    }
}
