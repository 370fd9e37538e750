using System.Text;
using GridApi.Tests.Harness;
using Npgsql;

namespace GridApi.Tests.Commands;

public sealed class ServeCommandTests : IAsyncLifetime
{
    private const string AnyPort = "--urls=http://127.0.0.1:0";

    private readonly string config = Path.GetTempFileName();
    private TestDatabase database = null!;

    public async ValueTask InitializeAsync() =>
        database = await TestDatabase.CreateBareAsync("create table cafés (id int primary key); insert into cafés values (7)");

    public async ValueTask DisposeAsync()
    {
        File.Delete(config);
        await database.DisposeAsync();
    }

    [Fact]
    public async Task Serves_every_table_of_DATABASE_URL_to_the_allowed_origins()
    {
        var login = new NpgsqlConnectionStringBuilder(database.ConnectionString);
        var url = $"postgres://{login.Username}:{login.Password}@{login.Host}:{login.Port}/{login.Database}";
        await using var serve = new GridApiProcess(
            ["serve", AnyPort, "--cors", "http://localhost:1", "--cors", "http://localhost:2"], ("DATABASE_URL", url));
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        http.DefaultRequestHeaders.Add("Origin", "http://localhost:2");

        using var response = await http.GetAsync($"{await serve.ReadUntilAsync("Try: curl ")}/cafés/rows");

        Json.AssertEqual("""[{"id":7}]""", Json.Parse(await response.Content.ReadAsStringAsync()).GetProperty("rows"));
        Assert.Equal(["http://localhost:2"], response.Headers.GetValues("Access-Control-Allow-Origin"));
        Assert.Equal((0, ""), await serve.TerminateAsync());
    }

    [Fact]
    public async Task Serves_what_init_prints_and_GRIDAPI_CONNECTION_comes_first()
    {
        (string, string)[] environment = [("GRIDAPI_CONNECTION", database.ConnectionString), ("DATABASE_URL", "wrong")];
        await using var init = new GridApiProcess(["init"], environment);
        Assert.Equal((0, ""), await init.WaitAsync());
        await File.WriteAllTextAsync(config, init.Output, Encoding.Unicode);
        await database.ExecuteAsync("create table later (id int)");

        await using var serve = new GridApiProcess(["serve", AnyPort, "--config", config], environment);

        Assert.Equal("cafés", await serve.ReadUntilAsync("Serving "));
    }

    [Theory]
    [InlineData("""{"grids":{"cafés":{"tabel":"x"}}}""", "tabel")]
    [InlineData("""{"grids":{"shops":{}}}""", "shops")]
    [InlineData("""{"grids":""", "JSON")]
    public async Task A_wrong_setting_is_one_line(string settings, string expected)
    {
        await File.WriteAllTextAsync(config, settings);

        await using var serve = new GridApiProcess(["serve", AnyPort, "--connection", database.ConnectionString, "--config", config]);

        await serve.AssertRefusesAsync(expected);
    }

    [Theory]
    [InlineData("serve", AnyPort)]
    [InlineData("demo", AnyPort)]
    [InlineData("init")]
    public async Task A_refused_login_is_one_line_without_the_password(params string[] arguments)
    {
        await using var command = new GridApiProcess([.. arguments, "--connection", $"{database.ConnectionString};Password=hunter"]);

        Assert.DoesNotContain("hunter", await command.AssertRefusesAsync("password"));
    }

    [Theory]
    [InlineData("serve", "GRIDAPI_CONNECTION")]
    [InlineData("serve --connection hunter --config missing.json", "--config: \"missing.json\" does not exist")]
    [InlineData("serve --conection=hunter", "Unknown option --conection. See: gridapi serve --help")]
    [InlineData("serve Password=hunter", "follows --connection")]
    [InlineData("init --connection", "--connection")]
    [InlineData("sevre", "Start with a command: serve, demo, init")]
    public async Task Wrong_arguments_are_one_line_without_the_password(string arguments, string expected)
    {
        await using var command = new GridApiProcess(arguments.Split(' '));

        Assert.DoesNotContain("hunter", await command.AssertRefusesAsync(expected));
    }
}
