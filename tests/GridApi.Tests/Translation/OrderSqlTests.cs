using GridApi.Postgres.Ordering;

namespace GridApi.Tests.Translation;

public class OrderSqlTests
{
    [Fact]
    public void The_key_ends_the_sort_in_the_direction_of_its_last_item() => Assert.Equal(
        "SELECT x FROM T ORDER BY \"at\" DESC, \"id\" DESC LIMIT $1::int8 OFFSET $2::int8 | 10 | 20", Select("-at", new(20, 10)));

    [Fact]
    public void A_position_is_one_row_comparison() => Assert.Equal(
        "SELECT x FROM T WHERE (\"at\", \"id\") > ($1::timestamptz, $2::int4) ORDER BY \"at\", \"id\" LIMIT $3::int8 | infinity | 7 | 10",
        Select("at", new(0, 10) { Past = new(["infinity", "7"]) }));

    [Fact]
    public void Nulls_first_on_an_indexed_column_is_two_runs() => Assert.Equal(
        "SELECT c0 FROM (" +
        "(SELECT x AS c0, \"day\" AS o0, \"id\" AS o1 FROM T WHERE \"day\" IS NULL ORDER BY \"day\", \"id\" LIMIT $2::int8) UNION ALL " +
        "(SELECT x AS c0, \"day\" AS o0, \"id\" AS o1 FROM T WHERE \"day\" IS NOT NULL ORDER BY \"day\", \"id\" LIMIT $2::int8)" +
        ") AS runs ORDER BY o0 NULLS FIRST, o1 LIMIT $1::int8 | 10 | 10",
        Select("day", new(0, 10)));

    [Fact]
    public void Without_an_index_the_table_is_read_once() => Assert.Equal(
        "SELECT x FROM T WHERE ((\"size\", \"id\") < ($1::int4, $2::int4) OR \"size\" IS NULL) " +
        "ORDER BY \"size\" DESC NULLS LAST, \"id\" DESC LIMIT $3::int8 | 3 | 7 | 10",
        Select("-size", new(0, 10) { Past = new(["3", "7"]) }));

    private static string Select(string sort, Slice slice) => SampleGrid.Show(SampleGrid.Rows($$"""{"sort":"{{sort}}"}""").Select(["x"], slice));
}
