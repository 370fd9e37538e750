namespace GridApi.Bench.Contenders;

/// <summary>A server under test: how it is started, asked and understood.</summary>
internal abstract class Contender(string name, string rowsMember, string countMember, params string[] command)
{
    protected const string PeersAssembly = "GridApi.Bench.Peers.dll";
    private const string QueryPath = "/api/v1/grids/orders/query";

    public static Contender GridApi { get; } =
        new GridApiContender("GridApi", QueryPath, "gridapi.dll", "serve", "--urls", "http://127.0.0.1:0");

    public static Contender Library { get; } = new GridApiContender("AddGridApi", QueryPath, PeersAssembly, "library");

    public static Contender OwnAction { get; } = new GridApiContender("ToGridPageAsync", "/own-action/orders", PeersAssembly, "own-action");

    public static Contender EfCore { get; } = new HandWrittenContender("EF Core", "ef-core");

    public static Contender OData { get; } = new ODataContender();

    public static Contender Reader { get; } = new HandWrittenContender("Reader", "reader");

    public static IReadOnlyList<Contender> All { get; } = [GridApi, OData, EfCore, Reader];

    public string Name => name;

    public string RowsMember => rowsMember;

    public string CountMember => countMember;

    /// <summary>An assembly beside the driver's own, and its arguments.</summary>
    public IReadOnlyList<string> Command => command;

    /// <summary>The whole HTTP request, in ASCII.</summary>
    public abstract string Request(Window window);

    public static string Get(string target) => $"GET {target} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n";

    public static string Post(string target, string json, string method = "POST") =>
        $"{method} {target} HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Type: application/json\r\nContent-Length: {json.Length}\r\n\r\n{json}";
}
