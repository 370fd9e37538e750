using System.Globalization;
using GridApi.Core.Grids.Policies;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Execution;

/// <summary>
/// Writes the statement that goes before a request's own, and sets its time limit, planner settings and identity. Every setting is local
/// to the transaction, so none outlives the request.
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
    public static IEnumerable<string> SetForWriting(DatabaseIdentity? identity) =>
        Writing.Select(setting => setting.Name).Concat(IdentitySql.SettingNames(identity));

    public static Statement ForWriting(TimeSpan timeLeft, DatabaseIdentity? identity) => For(WritingSql, timeLeft, identity);

    public static Statement ForReading(TimeSpan timeLeft, DatabaseIdentity? identity, bool usesGenericPlan) =>
        For(usesGenericPlan ? GenericPlanSql : ReadingSql, timeLeft, identity);

    /// <summary>For the start of a snapshot: the settings for reading, and the data's version as the last column.</summary>
    public static Statement ForSnapshot(TimeSpan timeLeft, DatabaseIdentity? identity, string versionSql)
    {
        var settings = For(ReadingSql, timeLeft, identity);
        return settings with { Sql = $"{settings.Sql}, {versionSql}" };
    }

    /// <summary>A time limit as PostgreSQL takes it. Zero would mean no limit.</summary>
    public static int Milliseconds(TimeSpan limit) => (int)Math.Clamp(limit.TotalMilliseconds, 1, int.MaxValue);

    private static Statement For(string sql, TimeSpan timeLeft, DatabaseIdentity? identity) => IdentitySql.AddTo(
        Statement.Setup(sql) with { Parameters = [new(Milliseconds(timeLeft).ToString(CultureInfo.InvariantCulture), "text", null)] },
        identity);

    private static string ToSql(Setting[] settings) =>
        "SELECT " + string.Join(", ", settings.Select(setting => $"set_config('{setting.Name}', {setting.ValueSql}, true)"));

    private sealed record Setting(string Name, string ValueSql);
}
