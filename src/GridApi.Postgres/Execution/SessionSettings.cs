using System.Globalization;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Execution;

/// <summary>
/// Writes the statement that goes before a request's own, and sets its time limit and planner settings. Every setting is local to the
/// transaction, so none outlives the request.
/// </summary>
internal static class SessionSettings
{
    private const string TimeLeft = "$1::text";

    // Compiling a plan costs more than it saves on a window, and cannot be cancelled.
    private static readonly Setting[] Always = [new("statement_timeout", TimeLeft), new("jit", "'off'")];
    private static readonly Setting ReadOnly = new("transaction_read_only", "'on'");
    private static readonly Setting CustomPlan = new("plan_cache_mode", "'force_custom_plan'");

    // An instance that falls silent must not keep its locks.
    private static readonly Setting[] Writing = [.. Always, CustomPlan, new("idle_in_transaction_session_timeout", TimeLeft)];

    private static readonly string WritingSql = ToSql(Writing);
    private static readonly string ReadingSql = ToSql([.. Always, ReadOnly, CustomPlan]);

    // Without the values the planner takes a LIMIT for a tenth of the rows, and would rather sort than follow the index.
    private static readonly string GenericPlanSql =
        ToSql([.. Always, ReadOnly, new("plan_cache_mode", "'force_generic_plan'"), new("enable_sort", "'off'")]);

    /// <summary>The names of the settings that <see cref="ForWriting"/> changes.</summary>
    public static IEnumerable<string> SetForWriting => Writing.Select(setting => setting.Name);

    public static Statement ForWriting(TimeSpan timeLeft) => For(WritingSql, timeLeft);

    public static Statement ForReading(TimeSpan timeLeft, bool usesGenericPlan) =>
        For(usesGenericPlan ? GenericPlanSql : ReadingSql, timeLeft);

    /// <summary>For the start of a snapshot: the settings for reading, and the data's version as the last column.</summary>
    public static Statement ForSnapshot(TimeSpan timeLeft, string versionSql) => For($"{ReadingSql}, {versionSql}", timeLeft);

    /// <summary>A time limit as PostgreSQL takes it. Zero would mean no limit.</summary>
    public static int Milliseconds(TimeSpan limit) => (int)Math.Clamp(limit.TotalMilliseconds, 1, int.MaxValue);

    private static Statement For(string sql, TimeSpan timeLeft) =>
        Statement.Setup(sql) with { Parameters = [new(Milliseconds(timeLeft).ToString(CultureInfo.InvariantCulture), "text", null)] };

    private static string ToSql(Setting[] settings) =>
        "SELECT " + string.Join(", ", settings.Select(setting => $"set_config('{setting.Name}', {setting.ValueSql}, true)"));

    private sealed record Setting(string Name, string ValueSql);
}
