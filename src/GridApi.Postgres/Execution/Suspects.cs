using GridApi.Core.Errors;
using GridApi.Core.Input;
using Npgsql;
using static Npgsql.PostgresErrorCodes;

namespace GridApi.Postgres.Execution;

/// <summary>
/// What in one request's SQL can fail while it computes. PostgreSQL does not say which expression did, so the blame goes by what there is.
/// </summary>
internal sealed class Suspects
{
    private const int MostNamed = 5;

    private readonly SortedSet<string> definitions = new(StringComparer.Ordinal);

    /// <summary>Whether the request compares two fields or aggregates one, which may overflow.</summary>
    public bool MayOverflow { get; set; }

    /// <summary>Whether it uses an operator or an aggregate of the host's, which may raise anything.</summary>
    public bool MayRaiseAnything { get; set; }

    /// <summary>Notes SQL that the server's operator wrote, in words that the caller may see.</summary>
    public void Add(string definition) => definitions.Add(definition);

    /// <summary>For an error of the class 22 that came after the parameters were read.</summary>
    public RequestException Blame(PostgresException error)
    {
        var named = string.Join(" or ", definitions.Take(MostNamed)) + (definitions.Count > MostNamed ? " or others" : "");
        return definitions.Count > 0 && !MayBeTheRequests(error)
            ? new(
                ErrorCode.DatabaseUnavailable,
                $"The fault is not in the request: {named} failed on a stored row ({Describe(error)}). "
                + "Ask the server's operator to correct the definition or the row.",
                error)
            : RequestException.Invalid(
                Place.Root,
                $"The database could not compute this query ({Describe(error)}). Check that each value fits its field's type."
                + (definitions.Count > 0 ? $" If each does, the fault is in {named}." : ""));
    }

    private static string Describe(PostgresException error) => $"SQLSTATE {error.SqlState}" + error.SqlState switch
    {
        DivisionByZero => ", a division by zero",
        NumericValueOutOfRange => ", a number out of range",
        InvalidTextRepresentation => ", a text that does not fit its type",
        _ => "",
    };

    // Whatever else it has, a request may give a range's bounds, a time zone, a day at the calendar's end or a pattern.
    private bool MayBeTheRequests(PostgresException error) => MayRaiseAnything || error.SqlState switch
    {
        DataException or DatetimeFieldOverflow or InvalidEscapeSequence or CharacterNotInRepertoire or UntranslatableCharacter => true,
        InvalidParameterValue => error.Routine?.EndsWith("_zone", StringComparison.Ordinal) is true,
        NumericValueOutOfRange => MayOverflow,
        _ => false,
    };
}
