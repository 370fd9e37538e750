using GridApi.Core.Grids;

namespace GridApi.Postgres.Events;

/// <summary>Finds the related grids that a grid's cells are computed from, so that their changes give it events too.</summary>
internal static class GridDependencies
{
    /// <summary>The chain of joins to each grid that a path, a rollup or a tree's count of children reads, or passes through.</summary>
    public static List<Join> Of(Grid grid) =>
    [
        .. grid.Fields.Select(field => field.Relations.Aggregate((Join?)null, (path, step) => new(path, step)))
            .Append(grid.Tree is { } tree ? new(null, tree.Children) : null)
            .SelectMany(path => path?.Steps ?? [])
            .Distinct(),
    ];
}
