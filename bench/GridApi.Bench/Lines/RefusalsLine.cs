using System.Diagnostics;
using GridApi.Bench.Contenders;
using GridApi.Bench.Measuring;
using GridApi.Bench.Reporting;
using GridApi.Core.Input;
using static GridApi.Bench.Measuring.Bodies;

namespace GridApi.Bench.Lines;

/// <summary>Requests past the default limits, timed from their first byte to the refusal's last. No write gets through.</summary>
internal sealed class RefusalsLine : ILine
{
    private const int MaxMilliseconds = 100;
    private const int MaxMegabytes = 512;

    // What .NET gives its heap in a container of that size.
    private const long HeapBytes = MaxMegabytes * 1_000_000L * 3 / 4;
    private const int WarmUps = 2;
    private const string Leaf = "{'field':'id','op':'eq','value':1}";
    private const string List = "{'filter':{'field':'id','op':'in','value':[…]}}";
    private const string MuiItems = "{'filterModel':{'items':[…]}}";
    private const string MuiItem = "{'field':'id','operator':'=','value':1}";
    private const string MuiList = "{'filterModel':{'items':[{'field':'customer','operator':'isAnyOf','value':[…]}]}}";
    private const string Area = "{'area':{'type':'Point','coordinates':[1,1]}}";

    private static readonly Limits Limits = new();

    public string Name => "refusals";

    public async Task<IReadOnlyList<Finding>> MeasureAsync(Arena arena)
    {
        using var server = await arena.StartGridApiAsync("""{"grids": {"orders": {"editable": true}}}""", HeapBytes);
        var timed = Full().Concat(Barely())
            .Select(each => (each.Limit, each.Form, Milliseconds: Time(server, each, arena.Effort)))
            .ToList();
        var megabytes = server.PeakBytes / 1e6;
        return
        [
            .. from each in timed
               group each by each.Limit into forms
               let slowest = forms.MaxBy(each => each.Milliseconds)
               select Finding.Alone(
                   $"past `{forms.Key}`: {slowest.Form}" + (forms.Count() > 1 ? $", the slowest of {forms.Count()}" : ""),
                   $"{slowest.Milliseconds:N0} ms",
                   $"within {MaxMilliseconds} ms",
                   slowest.Milliseconds <= MaxMilliseconds),
            Finding.Alone("peak resident memory", $"{megabytes:N0} MB", $"under {MaxMegabytes} MB", megabytes < MaxMegabytes),
        ];
    }

    private static double Time(RunningServer server, Case sent, Effort effort)
    {
        var request = Request(sent.Route, sent.Body);
        return Rounds.Median(Enumerable.Range(0, WarmUps + effort.Rounds).Select(_ =>
        {
            using var connection = server.Open();
            var start = Stopwatch.GetTimestamp();
            connection.Exchange(request);
            var elapsed = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
            return connection.Body is var reply && reply.Contains("limit_exceeded") && reply.Contains(sent.Limit)
                ? elapsed
                : throw new InvalidDataException($"GridApi did not refuse {sent.Form} by '{sent.Limit}':\n{connection.Head}{reply}");
        }).ToList().Skip(WarmUps));
    }

    /// <summary>As large as a body may be.</summary>
    private static IEnumerable<Case> Full()
    {
        static Case Of(string limit, string form, string route, string frame, string item, string separator = ",") =>
            new(limit, $"a full body of {form}", route, Fill(frame, Limits.BodyBytes, item, separator));

        yield return new("bodyBytes", "a byte more", "query", "{}".PadRight(Limits.BodyBytes + 1));
        yield return Of("depth", "negations", "query", "{'filter':…", "{'not':", "");
        yield return Of("depth", "brackets as text", "query", "{'filter':'…'}", "(", "");
        yield return Of("nodes", "leaves", "query", "{'filter':{'and':[…]}}", Leaf);
        yield return Of("nodes", "branches", "export", "{'filter':{'or':[…]}}", Leaf);
        yield return Of("areas", "areas", "query", "{'filter':{'and':[…]}}", Area);
        yield return Of("nodes", "MUI items", "mui", MuiItems, MuiItem);
        yield return Of(
            "nodes", "AG Grid conditions", "ag-grid", "{'filterModel':{'id':{'operator':'AND','conditions':[…]}}}",
            "{'type':'equals','filter':1}");
        yield return Of("nodes", "DevExtreme conditions", "query", "{'filter':[…]}", "['id','=',1]", ",'and',");
        yield return Of(
            "nodes", "Kendo filters", "query", "{'filter':{'logic':'and','filters':[…]}}", "{'field':'id','operator':'eq','value':1}");
        yield return Of("nodes", "conditions as text", "query", "{'filter':'…'}", "id = 1", " AND ");
        yield return Of("nodes", "search words", "query", "{'search':'…'}", "a", " ");
        yield return Of("listValues", "list items", "query", List, "1");
        yield return Of("listValues", "MUI choices", "mui", MuiList, "'a'");
        yield return Of("listValues", "AG Grid keys", "ag-grid", "{'filterModel':{'status':{'filterType':'set','values':[…]}}}", "'a'");
        yield return Of("listValues", "list items as text", "query", "{'filter':'id IN (…)'}", "1");
        yield return Of(
            "listValues", "react-querybuilder values", "query",
            "{'filter':{'combinator':'and','rules':[{'field':'id','operator':'in','value':'…'}]}}", "1");
        yield return Of("listValues", "selected keys", "export", "{'keys':[…]}", "1");
        yield return Of("vertices", "positions", "query", "{'filter':{'area':{'type':'LineString','coordinates':[…]}}}", "[1.25,2.25]");
        yield return Of("sortKeys", "sort items", "query", "{'sort':[…]}", "{'field':'id'}");
        yield return Of("sortKeys", "sort items as text", "query", "{'sort':'…'}", "id");
        yield return Of("sortKeys", "MUI sort items", "mui", "{'sortModel':[…]}", "{'field':'id','sort':'asc'}");
        yield return Of("groupLevels", "fields to group by", "query", "{'groupBy':[…]}", "'id'");
        yield return Of("aggregates", "aggregates", "query", "{'aggregates':[…]}", "{'field':'id','fn':'sum'}");
        yield return Of("facets", "facets", "facets", "{'facets':[…]}", "{'field':'id'}");
        yield return Of("changes", "changes", "changes", "{'changes':[…]}", "{'action':'delete','key':-1}");
    }

    /// <summary>Only a little too large, so that they are read to their end.</summary>
    private static IEnumerable<Case> Barely()
    {
        static Case Of(string limit, string form, string route, string frame, int max, string item) =>
            new(limit, $"one too many {form}", route, Repeat(frame, max + 1, _ => item));

        yield return Of("nodes", "MUI items", "mui", MuiItems, Limits.Nodes, MuiItem);
        yield return Of("orBranches", "branches", "query", "{'filter':{'or':[…]}}", Limits.OrBranches, Leaf);
        yield return Of("listValues", "MUI choices", "mui", MuiList, Limits.ListValues, "'a'");
        yield return new("vertices", "one too many vertices", "query", $"{{'filter':{Polygon(Limits.Vertices + 1)}}}");
        yield return Of("areas", "outlines", "query", "{'filter':{'and':[…]}}", Limits.Areas, Polygon(Limits.Vertices / 2 / Limits.Areas));
        yield return new("windowRows", "one too many rows", "query", $"{{'limit':{Limits.WindowRows + 1}}}");
    }

    private sealed record Case(string Limit, string Form, string Route, string Body);
}
