using System.Diagnostics;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Postgres.Execution;

namespace GridApi.Postgres.Monitoring;

/// <summary>What one request did, for its span, its metrics and the slow-query log. It holds nothing that the client sent.</summary>
internal sealed class RequestTrace
{
    private static readonly AsyncLocal<RequestTrace?> Ambient = new();

    private string? running;
    private long runningSince;
    private TimeSpan longest;

    public static RequestTrace? Current
    {
        get => Ambient.Value;
        set => Ambient.Value = value;
    }

    public Grid? Grid { get; set; }

    public string? Strategy { get; set; }

    public string? Error { get; set; }

    public Suspects Suspects { get; } = new();

    public long Rows { get; set; }

    public TimeSpan DatabaseTime { get; private set; }

    /// <summary>Its values are parameters, and so are not in it.</summary>
    public string? SlowestSql { get; private set; }

    /// <summary>A policy or a relation may use a computed field that the caller cannot see, and that has no name then.</summary>
    public void Suspect(Field computed) => Suspects.Add(ReferenceEquals(Grid?.Fields.Find(computed.Name), computed)
        ? $"the computed field {Wording.Quote(computed.Name)}"
        : "a computed field of a rule or a related grid");

    /// <summary>A plain table's rows cannot fail.</summary>
    public void Suspect(Table source)
    {
        if (source.Query is not null || source.HasRowSecurity || source.Kind is TableKind.View or TableKind.ForeignTable)
        {
            var kind = source.Query is not null ? "query" : source.Kind is TableKind.View ? "view" : "table's definition";
            Suspects.Add($"{(ReferenceEquals(Grid?.Table, source) ? "the grid's" : "a related grid's")} {kind}");
        }
    }

    /// <summary>Ends the statement that was being read, and times the next, if there is one.</summary>
    public void Time(string? sql)
    {
        if (running is null && sql is null)
        {
            return;
        }

        var now = Stopwatch.GetTimestamp();
        if (running is not null)
        {
            var taken = Stopwatch.GetElapsedTime(runningSince, now);
            DatabaseTime += taken;
            (longest, SlowestSql) = taken > longest ? (taken, running) : (longest, SlowestSql);
        }

        (running, runningSince) = (sql, now);
    }
}
