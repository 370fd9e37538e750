using System.Buffers;
using System.Text;
using GridApi.Core.Input;
using Npgsql;

namespace GridApi.Postgres.Exporting.Formats;

/// <summary>RFC 4180 as Excel reads it. The CSV libraries write from UTF-16, which would convert every cell twice.</summary>
internal sealed class CsvWriter(ExportRow row, byte delimiter = (byte)',') : ExportWriter
{
    // Some locales split cells at a semicolon or a tab.
    private static readonly SearchValues<byte> NeedQuotes = SearchValues.Create(",\"\r\n;\t"u8);

    public static ExportFormat Format { get; } = new("csv", "text/csv; charset=utf-8", row => new CsvWriter(row));

    /// <summary>
    /// The CSV format with another delimiter. A tab can be given by name, since a URL's parameter would count it as blank.
    /// </summary>
    public static ExportFormat WithDelimiter(InputValue input)
    {
        var delimiter = input.AsString() switch
        {
            "," => (byte)',',
            ";" => (byte)';',
            "\t" or "tab" => (byte)'\t',
            _ => throw input.Expected("',', ';' or 'tab'"),
        };
        return Format with { CreateWriter = row => new CsvWriter(row, delimiter) };
    }

    public override ValueTask StartAsync()
    {
        Output.Write(Encoding.UTF8.Preamble);
        for (var ordinal = 0; ordinal < row.Width; ordinal++)
        {
            WriteCell(ordinal, Encoding.UTF8.GetBytes(row.Query.Fields[ordinal].Name), isBare: false);
        }

        Output.Write("\r\n"u8);
        return default;
    }

    public override ValueTask WriteRowAsync(NpgsqlDataReader reader)
    {
        for (var ordinal = 0; ordinal < row.Width; ordinal++)
        {
            var isBare = reader.IsDBNull(ordinal);
            var text = isBare ? [] : row.Text(reader, ordinal, out isBare);
            WriteCell(ordinal, text, isBare);
        }

        Output.Write("\r\n"u8);
        return default;
    }

    /// <summary>
    /// Writes one cell. Nulls and numbers are bare, that is, never quoted. The empty text is quoted to tell it from a null.
    /// </summary>
    private void WriteCell(int ordinal, ReadOnlySpan<byte> text, bool isBare)
    {
        var isFormula = !isBare && text is [(byte)'=' or (byte)'+' or (byte)'-' or (byte)'@' or (byte)'\t' or (byte)'\r', ..];
        var isQuoted = isFormula || (!isBare && (text.IsEmpty || text.ContainsAny(NeedQuotes)));
        var cell = Output.GetSpan(checked(text.Length + 4 + (isQuoted ? text.Count((byte)'"') : 0)));
        var length = 0;
        if (ordinal > 0)
            cell[length++] = delimiter;
        if (!isQuoted)
        {
            text.CopyTo(cell[length..]);
            Output.Advance(length + text.Length);
            return;
        }

        cell[length++] = (byte)'"';
        if (isFormula)
            cell[length++] = (byte)'\'';
        foreach (var symbol in text)
        {
            cell[length++] = symbol;
            if (symbol == '"')
                cell[length++] = symbol;
        }

        cell[length++] = (byte)'"';
        Output.Advance(length);
    }
}
