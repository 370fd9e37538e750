using GridApi.Tests.Harness;

namespace GridApi.Tests.Filters;

public class ZoneNameTests(ZoneNameTests.Moments dateTimes) : IClassFixture<ZoneNameTests.Moments>
{
    [Theory]
    [InlineData("Europe/Brussels")]
    [InlineData("CET")]
    [InlineData("met")]
    public async Task Every_name_of_a_zone_keeps_its_summer_time_when_two_fields_are_compared(string timeZone)
    {
        var filter = new { field = "at", op = "eq", value = new { field = "day" } };
        Assert.Equal([1], (await dateTimes.Server.QueryAsync("moments", new { filter, timeZone })).Ids);
    }

    public sealed class Moments() : ServedDatabase("""
        create table moments (id int primary key, at timestamptz, day date);
        insert into moments values (1, '2024-06-30 22:30Z', '2024-07-01'), (2, '2024-06-30 21:30Z', '2024-07-01');
        """);
}
