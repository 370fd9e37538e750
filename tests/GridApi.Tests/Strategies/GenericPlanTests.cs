using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Requests;
using GridApi.Core.Settings;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Introspection;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Replicas;
using GridApi.Postgres.Windows;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Strategies;

public class GenericPlanTests(GenericPlanTests.Skewed skewed) : IClassFixture<GenericPlanTests.Skewed>
{
    [Theory]
    [InlineData("served", "kind = 'common' AND at > 5", "-at", true)]
    [InlineData("served", "id = 7", "", true)]
    [InlineData("served", "kind = 'common' AND id > 5", "at", false)]
    [InlineData("served", "kind IN ('common', 'rare')", "at", false)]
    [InlineData("apart", "kind = 'common'", "at", false)]
    [InlineData("trailing", "kind = 'common'", "at", false)]
    [InlineData("collated", "kind = 'common'", "at", false)]
    [InlineData("sale", "id > 5", "", true, true)]
    [InlineData("sale", "named_id > 5", "", false, true)]
    [InlineData("partitioned_sale", "id > 5", "", true)]
    [InlineData("partitioned_sale", "id > 5", "", false, true)]
    public async Task A_hot_window_skips_planning_only_where_no_value_can_make_the_plan_slow(
        string table, string filter, string sort, bool isGeneric, bool labels = false)
    {
        await using var database = new Database(ConnectionSources.Create(skewed.Database.ConnectionString));
        var grid = GridBuilder.Build(await CatalogLoader.LoadAsync(database, new(), new()), new()).Find(table)!;
        var query = QueryBinder.Bind(
            QueryReader.Read(InputValue.Of(new { filter, sort, labels }, InputPath.Root), grid), grid, DateTimeOffset.UnixEpoch);
        var rows = new OrderedRows(query with { Fields = [.. query.Fields, .. query.Labels] }, database.EnvironmentFor(new()));
        var window = rows.SelectWindow(rows.Columns, new(0, 5));

        var plans = await database.RunAsync(TimeSpan.FromSeconds(30), async session =>
        {
            for (var use = 0; use < 30; use++)
            {
                session.AllowsGenericPlan = await GenericPlans.CanUseAsync(session, query, rows, window, DateTimeOffset.UnixEpoch);
                await session.ExecuteAsync(window);
            }

            return await session.ScalarAsync<long[]>(
                new("SELECT ARRAY[generic_plans, custom_plans] FROM pg_prepared_statements WHERE statement = $1::text") { Parameters = [new(window.Sql, "text", null)] });
        }, new());

        // The tenth use prepares the statement, and is planned for its values either way.
        Assert.Equal((isGeneric, isGeneric ? 1 : 21), (plans[0] > 0, plans[1]));
    }

    [Fact]
    public async Task A_hot_window_gives_each_value_its_own_rows()
    {
        for (var at = 19_970; at < 20_000; at++)
        {
            var kind = at % 2 == 0 ? "rare" : "common";
            var reply = await skewed.Server.QueryAsync("served", new { filter = $"kind = '{kind}' AND at > {at}", sort = "at", count = "none" });
            Assert.Equal(Enumerable.Range(at + 1, 20_000 - at).Where(id => id > 19_990 == (kind == "rare")), reply.Ids);
        }
    }

    public sealed class Skewed() : ServedDatabase("""
        create table served (id int primary key, at int not null, kind text not null, filler text);
        insert into served select i, i, case when i > 19990 then 'rare' else 'common' end, '' from generate_series(1, 20000) i;
        create table apart (like served including all);
        create table "trailing" (like served including all);
        create table collated (like served including all);
        insert into apart table served;
        insert into "trailing" table served;
        insert into collated table served;
        create index on served (kind, at, id);
        create index on apart (at, id);
        create index on apart (kind);
        create index on "trailing" (at, id, kind);
        create index on collated (kind collate "POSIX", at, id);
        create index on collated (at, id);
        create table named (id int primary key, name text not null);
        insert into named select id, kind from served;
        create table partitioned (like named including all) partition by range (id);
        create table only_part partition of partitioned default;
        insert into partitioned table named;
        create table sale (id int primary key, named_id int not null references named);
        insert into sale select id, id from named;
        create table partitioned_sale (id int primary key, partitioned_id int not null references partitioned);
        insert into partitioned_sale table sale;
        analyze;
        """);
}
