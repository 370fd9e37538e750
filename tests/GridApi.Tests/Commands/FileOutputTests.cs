using GridApi.Tests.Harness;

namespace GridApi.Tests.Commands;

public sealed class FileOutputTests
{
    [Fact]
    public async Task Printed_files_keep_their_names_on_a_console_that_is_not_utf8()
    {
        await using var database = await TestDatabase.CreateBareAsync("create table заказы as select 1 as id, 2 as \"😀\"");
        var latin1 = ("LC_ALL", "en_US.ISO-8859-1");
        await using var init = new GridApiProcess(["init", "--connection", database.ConnectionString], latin1);
        await using var trigger = new GridApiProcess(["trigger", "заказы", "--connection", database.ConnectionString], latin1);
        Assert.Equal((0, ""), await init.WaitAsync());
        Assert.Equal((0, ""), await trigger.WaitAsync());

        await database.ExecuteAsync(trigger.Output);
        await using var server = await TestServer.StartAsync(database, init.Output);

        Assert.True(System.Text.Ascii.IsValid(init.Output));
        Json.AssertEqual("""[{"id":1,"😀":2}]""", (await server.QueryAsync("заказы"))["rows"]);
    }
}
