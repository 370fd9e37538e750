using GridApi.Core.Errors;
using GridApi.Core.Schema;
using GridApi.Postgres.Sql;
using Npgsql;
using static Npgsql.PostgresErrorCodes;

namespace GridApi.Postgres.Execution;

/// <summary>
/// Decides who caused a data exception (SQLSTATE class 22): the request, which is a 400, or SQL that the server's operator wrote, which
/// is a 503. PostgreSQL does not say which expression failed, so the decision rests on what the statement contains.
/// </summary>
internal static class ErrorSources
{
    private const int MaxNamed = 5;

    public static RequestException Classify(PostgresException error, StatementFacts facts)
    {
        var definitions = DefinitionsIn(facts);
        var named = string.Join(" or ", definitions.Take(MaxNamed)) + (definitions.Count > MaxNamed ? " or others" : "");
        if (definitions.Count > 0 && !MayComeFromRequest(error, facts))
        {
            return new(
                ErrorCode.DatabaseUnavailable,
                $"The fault is not in the request: {named} failed on a stored row ({Describe(error)}). "
                + "Ask the server's operator to correct the definition or the row.",
                error);
        }

        return RequestException.Invalid(
            InputPath.Root,
            $"The database could not compute this query ({Describe(error)}). Check that each value fits its field's type."
            + (definitions.Count > 0 ? $" If each does, the fault is in {named}." : ""));
    }

    /// <summary>The parts of the statement that the server's operator defined, named in words that the caller may see.</summary>
    private static SortedSet<string> DefinitionsIn(StatementFacts facts)
    {
        var definitions = new SortedSet<string>(facts.ComputedFields, StringComparer.Ordinal);
        foreach (var (index, table) in facts.Tables.Index())
        {
            if (DefinitionOf(table) is { } definition)
            {
                definitions.Add($"{(index == 0 ? "the grid's" : "a related grid's")} {definition}");
            }
        }

        return definitions;
    }

    /// <summary>What can fail when the table is read. Null for a plain table, whose rows cannot.</summary>
    private static string? DefinitionOf(Table table) => table switch
    {
        { Query: not null } => "query",
        { Kind: TableKind.View } => "view",
        { HasRowSecurity: true } or { Kind: TableKind.ForeignTable } => "table's definition",
        _ => null,
    };

    private static string Describe(PostgresException error) => $"SQLSTATE {error.SqlState}" + error.SqlState switch
    {
        DivisionByZero => ", a division by zero",
        NumericValueOutOfRange => ", a number out of range",
        InvalidTextRepresentation => ", a text that does not fit its type",
        _ => "",
    };

    // Any request can cause the errors listed here, with a range's bounds, a time zone, a date at the calendar's end or a pattern.
    private static bool MayComeFromRequest(PostgresException error, StatementFacts facts) => facts.MayRaiseAnything || error.SqlState switch
    {
        DataException or DatetimeFieldOverflow or InvalidEscapeSequence or CharacterNotInRepertoire or UntranslatableCharacter => true,
        InvalidParameterValue => error.Routine?.EndsWith("_zone", StringComparison.Ordinal) is true,
        NumericValueOutOfRange => facts.MayOverflow,
        _ => false,
    };
}
