using GridApi.Tests.Library;

namespace GridApi.Tests.Bulk;

public sealed class LibraryBulkTests(ServedStore store) : IClassFixture<ServedStore>
{
    [Fact]
    public async Task Each_row_goes_through_the_application_s_validators_and_interceptors()
    {
        Task<List<string>> TitlesAsync(string where) => store.Database.ListAsync<string>($"select \"Title\" from purchases where {where} order by 1");

        (await store.Ann.ImportAsync("purchases", "title,total\nbed,5\ndebt,-1")).AssertProblem(422, "invalid_row", "line[3].total", "No refunds.");
        Assert.Empty(await TitlesAsync("\"Id\" >= 100"));
        var reply = await store.Ann.ImportAsync("purchases", "id,title,total,stage\n1,desk,100,Paid\n2,lamp,21,Draft\n,bed,5,Shipped", "?mode=upsert");
        Assert.Equal((1, 1, 1), reply.Counts());
        Assert.Equal(["bed", "lamp"], await TitlesAsync("\"ChangedBy\" = 'ann' and \"Tenant\" = 'a'"));

        (await store.Ann.BulkAsync("purchases", "{'action': 'update', 'values': {'total': -1}, 'all': true, 'expect': 3}"))
            .AssertProblem(422, "invalid_row", "values.total", "No refunds.");
        Assert.Equal(3, (await store.Ann.BulkAsync("purchases", "{'action': 'update', 'values': {'total': 8}, 'all': true, 'expect': 3}")).Count());
        Assert.Equal(["bed", "desk", "lamp"], await TitlesAsync("\"Total\" = 8"));

        Assert.Equal(2, (await store.Ann.BulkAsync("purchases", "{'action': 'delete', 'exceptKeys': [1], 'all': true, 'expect': 2}")).Count());
        Assert.Equal(["bed", "gone", "lamp"], await TitlesAsync("\"IsDeleted\""));
    }
}
