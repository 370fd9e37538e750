using GridApi.Tests.Editing;
using GridApi.Tests.Harness;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace GridApi.Tests.Grouping;

/// <summary>Weeks, hours and intervals. 2 March 2024 was a Saturday, and Paris repeated an hour on 27 October.</summary>
public sealed class TimeGroupTests(TimeGroupTests.Shifts shifts) : IClassFixture<TimeGroupTests.Shifts>
{
    [Theory]
    [InlineData("monday", "'2024-02-26'=1,2 '2024-03-04'=3", "3", "2024-02-26")]
    [InlineData("sunday", "'2024-02-25'=1 '2024-03-03'=2,3", "2,3", "2024-02-25")]
    [InlineData("saturday", "'2024-03-02'=1,2,3", "1,2,3", "2024-03-02")]
    public async Task Groups_variables_and_buckets_agree_on_the_start_of_a_week(string day, string groups, string thisWeek, string bucket)
    {
        var url = TestServer.PathOf("shifts", $"rows?weekStart={day}&filter={Uri.EscapeDataString("day = @thisWeek")}");
        var facets = await shifts.Server.PostAsync(
            TestServer.PathOf("shifts", "facets"), new { weekStart = day, facets = new[] { new { field = "day", buckets = 2 } } });

        Assert.Equal(groups, await GroupsAsync("day", "week", new { weekStart = day }));
        Assert.Equal(thisWeek, string.Join(',', (await shifts.Server.GetAsync(url)).Ids));
        Assert.Equal(bucket, facets["facets"].GetProperty("day").GetProperty("buckets")[0].GetProperty("from").GetString());
    }

    [Theory]
    [InlineData("at", "Europe/Paris", "'2024-10-27T00:00:00Z'=1,2 '2024-10-27T01:00:00Z'=3")]
    [InlineData("at", "Asia/Kolkata", "'2024-10-26T23:30:00Z'=1 '2024-10-27T00:30:00Z'=2,3")]
    [InlineData("clock", "Asia/Kolkata", "'2024-03-02T09:00:00'=1 'infinity'=2 null=3")]
    public async Task Hours_are_those_of_the_zones_clock(string field, string timeZone, string groups) =>
        Assert.Equal(groups, await GroupsAsync(field, "hour", new { timeZone }));

    [Fact]
    public async Task An_unknown_start_and_the_hours_of_a_date_are_refused()
    {
        (await QueryAsync("{'weekStart': 'friday'}")).AssertInvalid("weekStart", "sunday");
        (await QueryAsync("{'groupBy': [{'field': 'day', 'by': 'hour'}]}")).AssertInvalid(null, "no hours");
    }

    [Theory]
    [InlineData("sum", "03:00:00")]
    [InlineData("avg", "01:30:00")]
    [InlineData("median", "01:30:00")]
    public async Task Intervals_add_up_in_totals_groups_pivots_and_rollups(string fn, string expected)
    {
        var reply = await QueryAsync(
            $"{{'groupBy': ['team'], 'pivotBy': ['team'], 'aggregates': [{{'field': 'took', 'fn': '{fn}', 'as': 'x'}}]}}");
        var teams = await shifts.Server.QueryAsync("teams");

        Assert.Equal(expected, reply["totals"].GetProperty("x").GetString());
        Assert.Equal([expected, null], reply.Column("x").Select(cell => cell.GetString()));
        Assert.Equal([expected, null], reply.Column("1_x").Select(cell => cell.GetString()));
        Assert.Equal([expected, null], teams.Column(fn).Select(cell => cell.GetString()));
    }

    [Theory]
    [InlineData("['day', '=', '3/4/2024']", "3")]
    [InlineData("['day', 'between', ['3/3/2024', '03/04/2024']]", "2,3")]
    [InlineData("['clock', '=', '3/2/2024 09:05:00.000']", "1")]
    public async Task DevExtreme_writes_the_month_first(string filter, string ids) =>
        Assert.Equal(ids, string.Join(',', (await QueryAsync($"{{'filter': {filter}}}")).Ids));

    private Task<Reply> QueryAsync(string body) => shifts.Server.QueryAsync("shifts", Writes.Quoted(body));

    /// <summary>Each group's key, with the rows that the key opens.</summary>
    private async Task<string> GroupsAsync(string field, string by, object members)
    {
        var query = Json.Merge(members, new { groupBy = new[] { new { field, by } } });
        var groups = new List<string>();
        foreach (var key in (await shifts.Server.QueryAsync("shifts", query)).Column(field))
        {
            var opened = await shifts.Server.QueryAsync("shifts", Json.Merge(query, new { groupKeys = new[] { key } }));
            groups.Add($"{key.GetRawText().Replace('"', '\'')}={string.Join(',', opened.Ids)}");
        }

        return string.Join(' ', groups.OrderBy(group => group.StartsWith("null", StringComparison.Ordinal)));
    }

    public sealed class Shifts() : ServedDatabase(
        """
        create table teams (id int primary key);
        create table shifts (id int primary key, team int references teams, day date, at timestamptz, clock timestamp, took interval);
        insert into teams values (1), (2);
        insert into shifts values
            (1, 1, '2024-03-02', '2024-10-27 00:10Z', '2024-03-02 09:05', '1 hour'),
            (2, 1, '2024-03-03', '2024-10-27 00:50Z', 'infinity', '2 hours'),
            (3, 2, '2024-03-04', '2024-10-27 01:00Z', null, null);
        """,
        """
        { "grids": { "shifts": {}, "teams": { "fields": {
          "sum": { "rollup": { "relation": "shifts", "fn": "sum", "field": "took" } },
          "avg": { "rollup": { "relation": "shifts", "fn": "avg", "field": "took" } },
          "median": { "rollup": { "relation": "shifts", "fn": "median", "field": "took" } } } } } }
        """)
    {
        protected override void Configure(IServiceCollection services) =>
            services.AddSingleton<TimeProvider>(new FakeTimeProvider(new(2024, 3, 5, 12, 0, 0, TimeSpan.Zero)));
    }
}
