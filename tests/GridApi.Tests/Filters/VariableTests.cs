using System.Globalization;
using GridApi.Core.Errors;
using GridApi.Tests.Harness;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace GridApi.Tests.Filters;

public sealed class VariableTests(VariableTests.Calendar calendar) : IClassFixture<VariableTests.Calendar>
{
    [Theory]
    [InlineData("2024-05-15T12:00Z", "@now", "2024-05-15", "2024-05-15")]
    [InlineData("2024-03-01T12:00Z", "@yesterday", "2024-02-29", "2024-02-29")]
    [InlineData("2023-12-31T12:00Z", "@tomorrow", "2024-01-01", "2024-01-01")]
    [InlineData("2024-05-15T12:00Z", "@daysAgo(-3)", "2024-05-18", "2024-05-18")]
    [InlineData("2024-05-15T12:00Z", "'%MINUS_WEEKS%{2}'", "2024-05-01", "2024-05-01")]
    [InlineData("2024-03-31T12:00Z", "@monthsAgo(1)", "2024-02-29", "2024-02-29")]
    [InlineData("2024-02-29T12:00Z", "%YEARSBACK%{1}", "2023-02-28", "2023-02-28")]
    [InlineData("2024-05-19T12:00Z", "@thisWeek", "2024-05-13", "2024-05-19")]
    [InlineData("2024-05-20T12:00Z", "'%LAST_WEEK%'", "2024-05-13", "2024-05-19")]
    [InlineData("2024-12-25T12:00Z", "@nextWeek", "2024-12-30", "2025-01-05")]
    [InlineData("2024-03-31T12:00Z", "@lastMonth", "2024-02-01", "2024-02-29")]
    [InlineData("2024-01-31T12:00Z", "@nextMonth", "2024-02-01", "2024-02-29")]
    [InlineData("2024-06-30T12:00Z", "@thisQuarter", "2024-04-01", "2024-06-30")]
    [InlineData("2024-01-01T12:00Z", "@lastQuarter", "2023-10-01", "2023-12-31")]
    [InlineData("2024-02-29T12:00Z", "'%lastyear%'", "2023-01-01", "2023-12-31")]
    [InlineData("2024-05-15T12:00Z", "'%AGE%{1}'", "2022-05-16", "2023-05-15")]
    [InlineData("2025-02-28T12:00Z", "@age(0)", "2024-02-29", "2025-02-28")]
    [InlineData("2025-03-01T12:00Z", "@age(1)", "2023-03-02", "2024-03-01")]
    public async Task A_variable_stands_for_these_days(string now, string variable, string first, string last)
    {
        calendar.SetClock(now);

        Assert.Equal((first, last), Ends(await QueryAsync("days", $"day = {variable}"), "day"));
    }

    [Theory]
    [InlineData("2024-03-31T12:00Z", "Europe/Berlin", "2024-03-30T23:00:00Z", 23)]
    [InlineData("2024-10-27T12:00Z", "Europe/Berlin", "2024-10-26T22:00:00Z", 25)]
    [InlineData("2024-05-15T13:00Z", "Pacific/Auckland", "2024-05-15T12:00:00Z", 24)]
    [InlineData("2024-09-08T12:00Z", "America/Santiago", "2024-09-08T04:00:00Z", 23)]
    public async Task Today_is_the_whole_day_in_the_zone(string now, string zone, string firstHour, int hours)
    {
        calendar.SetClock(now);
        var reply = await QueryAsync("hours", "at = @today", zone);

        Assert.Equal((firstHour, hours), (Ends(reply, "at").First, reply.Rows.Length));
    }

    [Theory]
    [InlineData("hours", "at = @now", 1)]
    [InlineData("hours", "at > @yesterday AND at < @now", 12)]
    [InlineData("hours", "local BETWEEN @yesterday AND @today", 48)]
    [InlineData("days", "day IN (@today, @lastWeek, '2023-01-01')", 9)]
    [InlineData("days", "day IN @lastWeek", 7)]
    [InlineData("days", "day = @recent", 2)]
    [InlineData("days", "stay CONTAINS @today", 3)]
    [InlineData("days", "stay WITHIN (@lastWeek, @thisWeek)", 12)]
    [InlineData("days", "visits HAS ANY (@today)", 2)]
    [InlineData("days", "facts.on = @lastWeek", 7)]
    [InlineData("days", "facts.at >= @today AND facts.at <= @tomorrow", 2)]
    [InlineData("days", "facts.at BT @yesterday - @now", 1)]
    [InlineData("days", "facts.on IN (@today, '2023-01-01')", 2)]
    [InlineData("days", "facts.at IN (@daysAgo(1), @daysAgo(2), @daysAgo(3), @daysAgo(4), @daysAgo(5), @daysAgo(6), @daysAgo(7), @today, "
        + "@weeksAgo(2), @weeksAgo(3), @weeksAgo(4), @weeksAgo(5), @weeksAgo(6), @weeksAgo(7), @weeksAgo(8), @weeksAgo(9), @tomorrow)", 17)]
    [InlineData("paints", "name = @DARK", 2)]
    [InlineData("paints", "name = '%DARK%'", 2)]
    [InlineData("paints", "name <> %dark%", 3)]
    [InlineData("paints", "name IN ('%DARK%', @best, @DARK)", 3)]
    [InlineData("paints", "name = '%LIGHT%'", 0)]
    [InlineData("paints", "name CP '%DARK%'", 1)]
    [InlineData("paints", "id BT @FIRST_TWO", 2)]
    [InlineData("paints", "id = '%FIRSTTWO%'", 2)]
    public async Task A_variable_may_stand_wherever_a_value_does(string grid, string filter, int rows)
    {
        calendar.SetClock("2024-05-15T12:00Z");

        Assert.Equal(rows, (await QueryAsync(grid, filter)).RowCount);
    }

    [Fact]
    public async Task In_the_canonical_form_a_spelling_is_a_variable_only_where_it_cannot_be_text()
    {
        calendar.SetClock("2024-05-15T12:00Z");

        Assert.Equal([5], (await calendar.Server.FilterAsync("paints", "name", "eq", "\"%DARK%\"")).Ids);
        Assert.Equal(365, (await calendar.Server.FilterAsync("days", "day", "eq", "\"%LASTYEAR%\"")).RowCount);
    }

    [Theory]
    [InlineData("days", "day", "eq", """{"variable":"lastWek"}""", "filter.value", "Did you mean 'lastWeek'?")]
    [InlineData("days", "day", "in", """["%TODAY%","%TODY%"]""", "filter.value[1]", "Did you mean 'today'?")]
    [InlineData("days", "day", "eq", """{"variable":"daysAgo"}""", "filter.value", "takes one number")]
    [InlineData("days", "day", "eq", """{"variable":"today","args":[1]}""", "filter.value", "takes no arguments")]
    [InlineData("days", "day", "eq", """{"variable":"daysAgo","args":[1.5]}""", "filter.value.args[0]", "whole number")]
    [InlineData("days", "day", "eq", """{"variable":"age","args":[-1]}""", "filter.value.args[0]", "from 0")]
    [InlineData("days", "day", "eq", """{"variable":"yearsAgo","args":[50000]}""", "filter.value", "leaves the calendar")]
    [InlineData("days", "day", "eq", """{"variable":"monthsAgo","args":[-1000000]}""", "filter.value", "leaves the calendar")]
    [InlineData("paints", "id", "eq", """{"variable":"today"}""", "filter.value", "is a date")]
    [InlineData("paints", "name", "lt", """{"variable":"DARK"}""", "filter.value", "is a list")]
    public async Task A_wrong_variable_is_refused(string grid, string field, string op, string value, string path, string words) =>
        (await calendar.Server.FilterAsync(grid, field, op, value)).AssertInvalid(path, words);

    [Theory]
    [InlineData("""{"A":[1,"x"]}""", "variables.A[1]")]
    [InlineData("""{"A":null}""", "variables.A")]
    [InlineData("""{"A":1,"B":{"variable":"A"}}""", "variables.B")]
    [InlineData("""{"A_B":1,"ab":2}""", "variables.ab")]
    public async Task A_wrong_variable_in_the_settings_stops_the_start(string variables, string path)
    {
        var settings = $$"""{ "grids": { "paints": { "fields": { "id": { "variables": {{variables}} } } } } }""";

        var error = await Assert.ThrowsAsync<SetupException>(() => TestServer.StartAsync(calendar.Database, settings));
        Assert.Contains($"grids.paints.fields.id.{path}:", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_description_lists_the_variables_of_each_field()
    {
        var paints = (await calendar.Server.GetAsync(TestServer.PathOf("paints")))["fields"];
        var day = (await calendar.Server.GetAsync(TestServer.PathOf("days")))["fields"][0].GetProperty("variables");

        Json.AssertEqual("""[{"name":"FIRST_TWO","label":"First two","args":0}]""", paints[0].GetProperty("variables"));
        Json.AssertEqual(
            """{"name":"weeksAgo","label":"Weeks ago","args":1}""",
            day.EnumerateArray().Single(variable => variable.GetProperty("name").ValueEquals("weeksAgo")));
    }

    private static (string? First, string? Last) Ends(Reply reply, string field) =>
        (reply.Column(field)[0].GetString(), reply.Column(field)[^1].GetString());

    private Task<Reply> QueryAsync(string grid, string filter, string timeZone = "UTC") =>
        calendar.Server.QueryAsync(grid, new { filter, timeZone, limit = 1000 });

    public sealed class Calendar() : ServedDatabase(
        """
        create table days (day date primary key, stay daterange, visits date[], facts jsonb);
        insert into days select d, daterange(d, d + 3), array[d, d + 10], jsonb_build_object('on', d, 'at', d + time '18:00')
        from generate_series(0, 1460) n, lateral (select date '2022-01-01' + n as d) it;
        create table hours (at timestamptz primary key, local timestamp);
        insert into hours select t, t at time zone 'UTC' from generate_series(timestamptz '2024-01-01Z', '2025-01-01Z', '1 hour') t;
        create table paints (id int primary key, name text);
        insert into paints values (1, 'black'), (2, 'navy'), (3, 'white'), (4, null), (5, '%DARK%');
        """,
        """
        { "grids": {
          "days": { "fields": { "day": { "variables": { "recent": [{ "variable": "today" }, "%YESTERDAY%"] } } } },
          "hours": {},
          "paints": { "fields": {
            "id": { "variables": { "FIRST_TWO": [1, 2] } },
            "name": { "variables": { "DARK": ["black", "navy"], "best": "white" } } } } } }
        """)
    {
        private readonly FakeTimeProvider clock = new();

        public void SetClock(string now) => clock.AdjustTime(DateTimeOffset.Parse(now, CultureInfo.InvariantCulture));

        protected override void Configure(IServiceCollection services) => services.AddSingleton<TimeProvider>(clock);
    }
}
