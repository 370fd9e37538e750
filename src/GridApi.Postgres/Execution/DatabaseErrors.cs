using System.Globalization;
using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.Postgres.Spatial;
using GridApi.Postgres.Sql;
using Npgsql;

namespace GridApi.Postgres.Execution;

/// <summary>
/// Turns a database failure into the caller's error. PostgreSQL's message is never passed on, since it may hold SQL or a hidden value.
/// </summary>
internal static partial class DatabaseErrors
{
    /// <summary>The caller's error, or null for a failure that is neither the caller's nor the database's, and so is a bug.</summary>
    public static RequestException? Explain(Exception error, Session session) => error switch
    {
        _ when !session.HasOpened => Unavailable(error),
        OperationCanceledException or PostgresException { SqlState: PostgresErrorCodes.QueryCanceled } => TimedOut(error, session),
        _ when !session.HasAnswered && FailureClassifier.IsLostConnection(error) => Unavailable(new DeadConnectionException(error)),
        PostgresException rejection when SnapshotGuard.IsCheckFailure(rejection) => TableReplaced(error),
        PostgresException rejection
            when ShardErrors.Explain(rejection, session.Failed(rejection), session.Context.Grid) is { } shardError => shardError,
        PostgresException rejection =>
            UnreadableValue(rejection, session.Failed(rejection)) ?? ByState(rejection, session.Failed(rejection)),
        _ => Unavailable(error),
    };

    /// <summary>The input path of the value that PostgreSQL could not read, if that is the error.</summary>
    public static InputPath? OriginOf(PostgresException error, Session session) => UnreadParameter(error, session.Failed(error))?.Origin;

    public static RequestException TableChanged(Exception error) =>
        new(ErrorCode.DatabaseUnavailable, "The grid's table has changed since the server read it. Try again shortly.", error);

    private static RequestException? ByState(PostgresException error, Statement? statement) => error.SqlState switch
    {
        PostgresErrorCodes.InsufficientPrivilege =>
            new(ErrorCode.Forbidden, "The database role may not read this. Ask the server's operator to grant it.", error),
        PostgresErrorCodes.InvalidTextRepresentation when AreaConversion.Explain(error, statement) is { } offMap => offMap,
        ['2', '2', ..] => ErrorSources.Classify(error, ComputedBy(error, statement)),
        ['5', '4', ..] => RequestException.Limit(
            InputPath.Root, "This query is past a limit of PostgreSQL's own. Ask for fewer fields or conditions."),
        PostgresErrorCodes.UndefinedTable or PostgresErrorCodes.UndefinedColumn => TableChanged(error),
        PostgresErrorCodes.ObjectNotInPrerequisiteState =>
            new(ErrorCode.DatabaseUnavailable, "The grid's table cannot be read yet. If it is a materialized view, refresh it.", error),
        var state when state[..2] is "08" or "40" or "53" or "55" or "57" or "58" or "HV" => Unavailable(error),

        // A view's own query, a policy or a function that they call has failed, or has tried to write.
        var state when state[..2] is "21" or "23" or "25" or "2F" or "38" or "39" or "P0" => new(
            ErrorCode.DatabaseUnavailable,
            $"The grid's table or view raised an error (SQLSTATE {state}). Ask the server's operator to check its definition.",
            error),
        PostgresErrorCodes.InternalError => new(
            ErrorCode.DatabaseUnavailable,
            "An extension of the database failed on a stored value (SQLSTATE XX000), as PostGIS does on a shape that it cannot convert. "
            + "Ask the server's operator to find the row, or leave out its field.",
            error),
        _ => null,
    };

    // The facts of the SQL that may have raised the error. There are none if a parameter could not be parsed, which happens before any
    // SQL runs.
    private static StatementFacts ComputedBy(PostgresException error, Statement? statement) =>
        statement is not null && UnreadParameter(error, statement) is null ? statement.Facts : StatementFacts.None;

    private static RequestException TableReplaced(Exception error) => new(
        ErrorCode.DatabaseUnavailable,
        "A table of this grid was replaced while it was being read. Try again shortly.",
        new StaleSnapshotException(error));

    // The parameter that PostgreSQL could not parse. Such an error names it in the last line of its context, in every language.
    private static SqlParameter? UnreadParameter(PostgresException error, Statement? statement)
    {
        if (statement is null || error.Where is not { } context || ParameterNumber().Match(context) is not { Success: true } match)
        {
            return null;
        }

        var number = int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture);
        return statement.Parameters.ElementAtOrDefault(number - 1);
    }

    private static RequestException? UnreadableValue(PostgresException error, Statement? statement)
    {
        if (UnreadParameter(error, statement) is not { Origin: { } origin } parameter)
        {
            return null;
        }

        return RequestException.Invalid(
            origin,
            $"PostgreSQL cannot read {ErrorText.Quote(parameter.Text)} as the type {parameter.Type}. Send it as the rows show it.");
    }

    private static RequestException TimedOut(Exception error, Session session) => new(
        ErrorCode.Timeout,
        string.Create(
            CultureInfo.InvariantCulture,
            $"The query was stopped at the limit 'timeoutSeconds', {session.Timeout.TotalSeconds}. Narrow the filter, or add an index."),
        error);

    private static RequestException Unavailable(Exception error) =>
        new(ErrorCode.DatabaseUnavailable, "The database is not available. Try again shortly.", error);

    [GeneratedRegex(@"\$([0-9]{1,5})(?: = '.*'| = NULL)?\z", RegexOptions.Singleline)]
    private static partial Regex ParameterNumber();
}
