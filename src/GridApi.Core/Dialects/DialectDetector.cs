using System.Buffers;
using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects;

/// <summary>
/// Reads a filter whose shape matches several dialects. It never guesses: it reads the filter with each, and those that succeed must
/// give the same canonical JSON. If all fail, it reports the most relevant error.
/// </summary>
internal static class DialectDetector
{
    public static Filter? ReadWithEach(IReadOnlyList<IDialect> candidates, InputValue filter, DialectContext context)
    {
        var readings = new List<(string Dialect, Filter? Filter, List<DroppedCondition> Dropped)>();
        var errors = new List<(string Dialect, RequestException Error)>();
        foreach (var dialect in candidates)
        {
            var trialContext = context with { Dropped = [] };
            try
            {
                readings.Add((dialect.Name, dialect.Read(filter, trialContext), trialContext.Dropped));
            }
            catch (RequestException error)
            {
                errors.Add((dialect.Name, error));
            }
        }

        if (readings is not [var first, ..])
        {
            throw BestError(errors);
        }

        if (readings.Skip(1).Any(other => !ToJson(other.Filter).SequenceEqual(ToJson(first.Filter))))
        {
            throw filter.Invalid(
                "This filter fits several dialects, which read it differently. " +
                $"Set 'dialect' to one of: {ErrorText.List([.. readings.Select(reading => reading.Dialect)])}.");
        }

        context.Dialect = first.Dialect;
        context.Dropped.AddRange(first.Dropped);
        return first.Filter;
    }

    // An error from a dialect that knew the operator is preferred, because that dialect got further into the filter.
    private static RequestException BestError(List<(string Dialect, RequestException Error)> errors)
    {
        var (dialect, error) = errors.MinBy(rejection => rejection.Error.Errors.Any(validationError => validationError.IsUnknownOperator));
        if (errors.TrueForAll(rejection => rejection.Error.Errors.SequenceEqual(error.Errors)))
        {
            return error;
        }

        var others = ErrorText.List([.. errors.Select(rejection => rejection.Dialect).Where(name => name != dialect)]);
        var note = $" It was read as {dialect}; 'dialect' can name another, such as {others}.";
        return RequestException.Of(
            error.Code, [.. error.Errors.Select(validationError => validationError with { Message = validationError.Message + note })]);
    }

    private static ReadOnlySpan<byte> ToJson(Filter? filter)
    {
        var text = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(text, new() { MaxDepth = int.MaxValue }))
        {
            CanonicalWriter.Write(filter, json);
        }

        return text.WrittenSpan;
    }
}
