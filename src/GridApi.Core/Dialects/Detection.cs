using System.Buffers;
using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects;

/// <summary>Reads a filter whose shape fits several dialects. It never guesses: those that can read it must agree.</summary>
internal static class Detection
{
    public static Filter? ReadWithEach(IReadOnlyList<IDialect> candidates, Sent filter, DialectContext context)
    {
        var readings = new List<(string Dialect, Filter? Filter, List<DroppedEntry> Dropped)>();
        var refusals = new List<(string Dialect, RequestException Error)>();
        foreach (var dialect in candidates)
        {
            var own = context with { Dropped = [] };
            try
            {
                readings.Add((dialect.Name, dialect.Read(filter, own), own.Dropped));
            }
            catch (RequestException error)
            {
                refusals.Add((dialect.Name, error));
            }
        }

        if (readings is not [var first, ..])
        {
            throw MostTelling(refusals);
        }

        if (readings.Skip(1).Any(other => !Spell(other.Filter).SequenceEqual(Spell(first.Filter))))
        {
            throw filter.Invalid(
                "This filter fits several dialects, which read it differently. " +
                $"Set 'dialect' to one of: {Wording.List([.. readings.Select(reading => reading.Dialect)])}.");
        }

        context.Dialect = first.Dialect;
        context.Dropped.AddRange(first.Dropped);
        return first.Filter;
    }

    // A dialect that knew the operator came further than one that did not.
    private static RequestException MostTelling(List<(string Dialect, RequestException Error)> refusals)
    {
        var (dialect, error) = refusals.MinBy(refusal => refusal.Error.Faults.Any(fault => fault.IsUnknownOperator));
        if (refusals.TrueForAll(refusal => refusal.Error.Faults.SequenceEqual(error.Faults)))
        {
            return error;
        }

        var others = Wording.List([.. refusals.Select(refusal => refusal.Dialect).Where(name => name != dialect)]);
        var note = $" It was read as {dialect}; 'dialect' can name another, such as {others}.";
        return RequestException.Of(error.Code, [.. error.Faults.Select(fault => fault with { Message = fault.Message + note })]);
    }

    private static ReadOnlySpan<byte> Spell(Filter? filter)
    {
        var text = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(text, new() { MaxDepth = int.MaxValue }))
        {
            CanonicalWriter.Write(filter, json);
        }

        return text.WrittenSpan;
    }
}
