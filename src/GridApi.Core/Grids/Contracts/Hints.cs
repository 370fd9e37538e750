namespace GridApi.Core.Grids.Contracts;

/// <summary>The parts of errors that say what to configure: a settings file for the server, and code for the library.</summary>
internal sealed record Hints
{
    public static Hints InSettings { get; } = new()
    {
        ReadOnlyGrid = """It takes edits once its settings say "editable": true.""",
        NoKey = """give it a "key" in the settings""",
        NoTree = """give the grid a "tree" in the settings""",
        ReservedName = (free, column) => $$"""Hide the column, or rename it: "{{free}}": { "column": "{{column}}" }.""",
        NoStore = """add "store": { "schema": "gridapi" } to the settings""",
        UnpreparedStore = reason => $"""store: {reason} Use a role that may create it and its tables, here or in "store.connection".""",
        StreamLimit = "'events.streams' allows",
        PooledEvents = "Set 'events.connection' to a direct connection.",
    };

    public required string ReadOnlyGrid { get; init; }

    public required string NoKey { get; init; }

    public required string NoTree { get; init; }

    /// <summary>The hint for a column with a reserved name. It takes an unused name to suggest, and the column's name.</summary>
    public required Func<string, string, string> ReservedName { get; init; }

    public required string NoStore { get; init; }

    /// <summary>The whole message for a store that could not be prepared. It takes the reason.</summary>
    public required Func<string, string> UnpreparedStore { get; init; }

    public required string StreamLimit { get; init; }

    public required string PooledEvents { get; init; }
}
