namespace GridApi.Tests.Access;

/// <summary>What a write to a row of <c>docs</c> touches.</summary>
public enum Written { Title, Secret, OtherTenant }

/// <summary>One request to a route. Its body and its URL are written with single quotes.</summary>
public sealed record Probe(string Method, string Route, string? Grid = null, string? Body = null, string Parameters = "")
{
    private const string Grids = "api/v1/grids";
    private const string Tile = "/tiles/{z}/{x}/{y}";

    private static readonly string[] DocFilters =
    [
        "null",
        "{'or': [{'field': 'tenant', 'op': 'eq', 'value': 2}, {'not': {'field': 'id', 'op': 'eq', 'value': 2}}]}",
        "{'search': 'alpha'}",
        "{'search': 'blue'}",
        "{'field': 'secret', 'op': 'gt', 'value': 'b'}",
        "{'field': 'secrat', 'op': 'isNull'}",
        "{'secrets': ['alpha', 'zeta']}",
        "{'field': 'team.name', 'op': 'eq', 'value': 'blue'}",
        "{'field': 'team.docs', 'op': 'any', 'value': {'field': 'title', 'op': 'eq', 'value': 'four'}}",
    ];

    private static readonly string[] TeamFilters =
    [
        "null",
        "{'field': 'size', 'op': 'eq', 'value': 2}",
        "{'field': 'docs', 'op': 'none', 'value': {'field': 'secret', 'op': 'eq', 'value': 'gamma'}}",
    ];

    public static IReadOnlyList<Probe> All { get; } =
    [
        .. new[] { "", "openapi/{documentName}.json", "health/live", "health/ready" }.Select(route => new Probe("GET", route)),
        new("HEAD", "health/live"),
        new("HEAD", ""),
        new("HEAD", "health/ready"),
        new("GET", Grids),
        new("HEAD", Grids),
        .. new[] { "", "/rows", "/rows/{key}", "/flutter-artist", "/datatables", "/events", "/export", "/filters", "/filters/{id}" }
            .Select(route => On("HEAD", route, "docs") with { Key = 2 }),
        On("GET", "", "doks"),
        .. DocFilters.SelectMany(filter => Reads("docs", filter)),
        .. TeamFilters.SelectMany(filter => Reads("teams", filter)),
        .. new[] { "docs", "teams" }.SelectMany(grid => new[]
        {
            On("GET", "", grid),
            On("GET", "/rows/{key}", grid) with { Key = 2 },
            On("GET", "/flutter-artist", grid),
            On("GET", "/events", grid),
        }),
        .. Maps(),
        On("GET", "/rows/{key}", "docs") with { Key = 3 },
        On("GET", "/flutter-artist", "docs") with { Parameters = "searchText=alpha" },
        .. new[]
        {
            "{'limit': 1, 'count': 'exact'}", "{'start': 2, 'limit': 1, 'sort': '-team_name'}", "{'sort': 'secret'}",
            "{'fields': ['secret']}",
            "{'search': 'a', 'searchFields': ['secret']}", "{'parent': null}", "{'parent': 1}", "{'parent': 3}",
            "{'parent': null, 'search': 'two'}", "{'groupBy': ['secret']}", "{'aggregates': [{'field': 'secret', 'fn': 'min'}]}",
            "{'groupBy': ['team.name'], 'aggregates': [{'field': 'id', 'fn': 'sum'}]}", "{'groupBy': ['tenant'], 'groupKeys': [2]}",
            "{'groupBy': ['team_id'], 'pivotBy': ['title'], 'aggregates': [{'field': 'id', 'fn': 'max'}]}",
        }.Select(body => On("POST", "/query", "docs", body)),
        .. new[] { "secret", "team.name", "team.size" }
            .Select(field => On("POST", "/facets", "docs", $"{{'facets': [{{'field': '{field}'}}]}}")),
        .. new[] { "{'key': 2}", "{'key': 3}", "{'key': 4, 'sort': '-team_name'}", "{'key': 2, 'sort': 'secret'}" }
            .Select(body => On("POST", "/locate", "docs", body)),
        On("POST", "/export", "docs", "{'format': 'csv', 'keys': [1, 3]}"),
        On("POST", "/mui", "docs", "{'filterModel': {'items': [], 'quickFilterValues': ['alpha']}}"),
        On("POST", "/tanstack", "docs", "{'globalFilter': 'alpha', 'globalFilterFields': ['title', 'secret']}"),
        On("POST", "/prime", "docs", "{'filters': {'secret': {'value': 'alpha'}}}"),
        On("POST", "/datatables", "docs", "{'columns': [{'data': 'secret'}, {'data': 'team.name'}], 'search': {'value': 'alpha'}}"),
        On("GET", "/datatables", "docs") with { Parameters = "columns[0][data]=secret&order[0][column]=0" },
        On("POST", "/ag-grid", "docs", "{'rowGroupCols': [{'id': 'tenant', 'field': 'tenant'}], 'groupKeys': []}"),
        .. new[] { "docs", "teams" }.SelectMany(grid => new[]
        {
            On("POST", "/filters", grid, "{'name': 'new', 'filter': {'field': 'secret', 'op': 'isNull'}}"),
            On("GET", "/filters", grid),
            On("GET", "/filters/{id}", grid),
            On("POST", "/query", grid, "{'filter': {'saved': '{id}'}}"),
            On("PUT", "/filters/{id}", grid, "{'name': 'renamed'}"),
            On("DELETE", "/filters/{id}", grid),
        }),
        .. Edits(1, Written.Title, "'title': 'edited'"),
        .. Edits(3, Written.Title, "'title': 'edited'"),
        .. Edits(1, Written.Secret, "'secret': 'edited'"),
        .. Edits(1, Written.OtherTenant, "'tenant': 2"),
        On("PATCH", "/rows/{key}", "docs", "{'title': 'late', '_version': '0'}") with { Key = 3, Writes = Written.Title },
        On("PATCH", "/rows/{key}", "docs", "{'title': 'late', '_version': '0'}") with { Key = 2, Writes = Written.Title },
        On("DELETE", "/rows/{key}", "docs") with { Key = 4, Writes = Written.Title },
        On("DELETE", "/rows/{key}", "docs") with { Key = 5, Writes = Written.Title },
        .. DocFilters.Select(filter => Bulk($"'action': 'delete', 'filter': {filter}, 'all': true", Written.Title)),
    ];

    public int Key { get; init; }

    /// <summary>Null for a request that writes no row.</summary>
    public Written? Writes { get; init; }

    public bool Inserts { get; init; }

    public bool NeedsToken => Route.StartsWith("api/", StringComparison.Ordinal);

    /// <summary>Whether it writes whatever rows match, so that finding none is no error.</summary>
    public bool IsBulk => Route.EndsWith("/bulk", StringComparison.Ordinal);

    public string MediaType => Route.EndsWith("/import", StringComparison.Ordinal) ? "application/x-ndjson" : "application/json";

    public bool Listens => Method == "GET" && Route.EndsWith("/events", StringComparison.Ordinal);

    public string Url =>
        $"/{Route.Replace("{grid}", Grid).Replace("{key}", $"{Key}").Replace("{documentName}", "v1").Replace(Tile, "/tiles/0/0/0")}"
        + (Parameters.Length > 0 ? "?" : "") + Parameters.Replace('\'', '"');

    public override string ToString() => $"{Method} {Url} {Body}";

    private static Probe On(string method, string route, string grid, string? body = null) =>
        new(method, $"{Grids}/{{grid}}{route}", grid, body);

    private static IEnumerable<Probe> Reads(string grid, string filter) =>
    [
        .. new[] { "/query", "/mui", "/ag-grid", "/explain" }.Select(route => On("POST", route, grid, $"{{'filter': {filter}}}")),
        .. new[] { "/tanstack", "/datatables", "/prime" }.Select(route => On("POST", route, grid, $"{{'filter': {filter}}}")),
        On("POST", "/facets", grid, $"{{'filter': {filter}, 'facets': [{{'field': 'id'}}]}}"),
        On("POST", "/locate", grid, $"{{'filter': {filter}, 'key': 2}}"),
        On("POST", "/export", grid, $"{{'filter': {filter}, 'format': 'ndjson'}}"),
        On("GET", "/export", grid) with { Parameters = $"format=csv&filter={filter}" },
        On("GET", "/rows", grid) with { Parameters = $"filter={filter}" },
    ];

    private static IEnumerable<Probe> Maps() =>
    [
        .. DocFilters.Select(filter => On("POST", Tile, "docs", $"{{'filter': {filter}, 'fields': ['title']}}")),
        .. DocFilters.Select(filter => On("POST", "/extent", "docs", $"{{'filter': {filter}}}")),
        .. new[] { "", "fields=secret", "fields=team.name", "field=secrat" }.Select(url => On("GET", Tile, "docs") with { Parameters = url }),
        On("HEAD", Tile, "docs"),
        On("POST", "/query", "docs", "{'sort': [{'field': 'place', 'near': [30, 20]}], 'limit': 1}"),
    ];

    // As dry runs they leave the rows for the next one.
    private static IEnumerable<Probe> Edits(int key, Written writes, string cell) => new[]
    {
        On("POST", "/rows", "docs", $"{{'id': 9, {(writes is Written.OtherTenant ? "" : "'tenant': 1, ")}{cell}}}") with { Inserts = true },
        On("PATCH", "/rows/{key}", "docs", $"{{{cell}}}"),
        On("POST", "/changes", "docs", $"{{'changes': [{{'action': 'update', 'key': {key}, 'values': {{{cell}}}}}]}}"),
        On("POST", "/mui/update", "docs", $"{{'rowId': {key}, 'updatedRow': {{'id': {key}, {cell}}}, 'previousRow': {{'id': {key}}}}}"),
    }.Select(probe => probe with { Key = key, Writes = writes, Parameters = "dryRun=true" }).Concat(
    [
        Bulk($"'action': 'update', 'keys': [{key}], 'values': {{{cell}}}", writes),
        Import($"{{'id': 9, {(writes is Written.OtherTenant ? "" : "'tenant': 1, ")}{cell}}}", writes, "insert") with { Inserts = true },
    ]);

    private static Probe Bulk(string members, Written writes) =>
        On("POST", "/bulk", "docs", $"{{{members}}}") with { Writes = writes, Parameters = "dryRun=true" };

    private static Probe Import(string row, Written writes, string mode) =>
        On("POST", "/import", "docs", row) with { Writes = writes, Parameters = $"dryRun=true&mode={mode}" };
}
