using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Schema;

namespace GridApi.Core.Settings;

/// <summary>Finds the table that a setting names.</summary>
internal static partial class TableFinder
{
    private static readonly ConditionalWeakTable<Catalog, Names> NamesByCatalog = [];

    /// <summary>
    /// The tables that a name without a schema can mean. Where two schemas have one, the first that is served or on the search path wins.
    /// </summary>
    public static IEnumerable<Table> OnSearchPath(Catalog catalog) => NamesIn(catalog).Bare.Values;

    public static Table Find(Catalog catalog, GridSettings grid) =>
        grid.Source ?? Find(catalog, grid.Table ?? grid.Name, grid.Path["table"]);

    public static Table Find(Catalog catalog, string name, InputPath path) => TryFind(catalog, name) ?? throw NotFound(catalog, name, path);

    /// <summary>
    /// Finds a table by its exact name, or else as SQL would read the name, or else loosely where only one table matches.
    /// </summary>
    public static Table? TryFind(Catalog catalog, string name)
    {
        var sql = SqlName().Match(name);
        return FindExact(catalog, null, name)
            ?? NamesIn(catalog).Dotted[name].FirstOrDefault()
            ?? (sql.Success ? FindExact(catalog, Unquote(sql.Groups["schema"]), Unquote(sql.Groups["table"])!) : null)
            ?? FindLoosely(catalog, name);
    }

    private static Names NamesIn(Catalog catalog) => NamesByCatalog.GetValue(catalog, uncached => new(uncached));

    private static Table? FindExact(Catalog catalog, string? schema, string name) => schema is null
        ? NamesIn(catalog).Bare.GetValueOrDefault(name)
        : NamesIn(catalog).Dotted[$"{schema}.{name}"].FirstOrDefault(table => table.Name == name);

    private static Table? FindLoosely(Catalog catalog, string name)
    {
        static string Fold(string path) => string.Join('.', path.Split('.').Select(NameIndex<Table>.Fold));
        var matches = OnSearchPath(catalog).Where(table => Fold(table.Name) == Fold(name))
            .Concat(catalog.Tables.Where(table => Fold($"{table.Schema}.{table.Name}") == Fold(name)));
        return matches.ToList() is [var only] ? only : null;
    }

    private static string? Unquote(Group part)
    {
        if (!part.Success)
        {
            return null;
        }
        var isQuoted = part.Value[0] == '"';
        return isQuoted ? part.Value[1..^1].Replace("\"\"", "\"", StringComparison.Ordinal) : part.Value.ToLowerInvariant();
    }

    private static SetupException NotFound(Catalog catalog, string name, InputPath path)
    {
        if (catalog.Tables.FirstOrDefault(table => table.Name == name) is { } elsewhere)
        {
            return SettingError.At(
                path, $"{ErrorText.Quote(name)} is not on the search path. Write \"table\": \"{elsewhere.Schema}.{elsewhere.Name}\".");
        }

        var qualified = name.Contains('.', StringComparison.Ordinal);
        var known = catalog.Tables.Where(table => !table.IsAuxiliary)
            .Select(table => qualified || !catalog.SearchPath.Contains(table.Schema) ? $"{table.Schema}.{table.Name}" : table.Name);
        return SettingError.At(path, $"{ErrorText.Unknown("table", name, known)} If it exists, grant SELECT on it to this role.");
    }

    [GeneratedRegex("""^(?:(?<schema>"(?:[^"]|"")+"|[^".]+)\.)?(?<table>"(?:[^"]|"")+"|[^".]+)\z""")]
    private static partial Regex SqlName();

    /// <summary>An index of a catalog's tables, so that finding those of many grids takes linear time.</summary>
    private sealed class Names
    {
        public Names(Catalog catalog)
        {
            var bySchema = catalog.Tables.ToLookup(table => table.Schema);
            var reached = catalog.ServedSchemas.Concat(catalog.SearchPath).SelectMany(schema => bySchema[schema]);
            Bare = reached.DistinctBy(table => table.Name).ToDictionary(table => table.Name);
            Dotted = catalog.Tables.ToLookup(table => $"{table.Schema}.{table.Name}");
        }

        public Dictionary<string, Table> Bare { get; }

        public ILookup<string, Table> Dotted { get; }
    }
}
