using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Policies;

namespace GridApi.Core.Access;

/// <summary>Removes from newly built grids everything that a caller may not read, and whatever depends on it.</summary>
internal sealed class ReadRoles(Caller caller)
{
    /// <summary>The grids, fields and relations that the caller's database role has no grant for.</summary>
    public IReadOnlySet<object>? Denied { get; init; }

    public NameIndex<Grid> Restrict(NameIndex<Grid> grids)
    {
        var readable = grids.Where(Allows).ToList();

        // Names are resolved before anything is removed, since a name could otherwise resolve to another field.
        var resolved = readable.ConvertAll(grid => (
            Grid: grid,
            Sort: grid.DefaultSort.Where(item => Allows(item.Field, grid)).ToList(),
            Leaves: grid.NamedLeaves
                .Where(leaf => leaf.Value is not NamedLeaf declared || Allows(new(declared.Field, InputPath.Root), grid))
                .ToDictionary(StringComparer.OrdinalIgnoreCase),
            Fields: grid.Fields.Where(Allows).ToList(),
            Relations: grid.Relations.Where(Allows).ToList(),
            Tree: grid.Tree is { } tree && Allows(tree.Parent) ? tree with { Label = Allows(tree.Label) ? tree.Label : tree.Key } : null));
        foreach (var (grid, sort, leaves, fields, relations, tree) in resolved)
        {
            grid.DefaultSort = sort;
            grid.NamedLeaves = leaves;
            grid.Relations = relations;
            grid.Tree = tree;
            grid.DeniedFields = [.. grid.Fields.Except(fields)];
            grid.Fields = new(fields, field => field.Name);
        }

        foreach (var grid in readable.Where(grid => grid.DeniedFields.Contains(grid.Display)))
        {
            grid.Display = null;
        }

        return new(readable, grid => grid.Name);
    }

    // A grid is hidden as a whole if the caller can read none of its own fields.
    private bool Allows(Grid grid) =>
        caller.HasAny(grid.Roles.Readers) && IsGranted(grid) && grid.Fields.Any(field => !field.Relations.Any() && Allows(field));

    private bool Allows(Field field) =>
        field.ReaderRoles.All(caller.HasAny) && field.Relations.All(Allows)
        && IsGranted(field) && IsGranted(field.Path?.Source ?? field);

    private bool Allows(Relation relation) => IsGranted(relation) && HasRolesFor(relation);

    private bool HasRolesFor(Relation relation) => relation.Through is { } link
        ? caller.HasAny(link.Junction.Roles.Readers) && Allows(link.ToLink.On) && Allows(link.FromLink)
        : Allows(relation.Target) && Allows(relation.On);

    private bool IsGranted(object part) => Denied?.Contains(part) is not true;

    private bool Allows(IEnumerable<RelationPair> on) => on.All(pair => Allows(pair.Own) && Allows(pair.Other));

    private bool Allows(FieldName name, Grid grid) => Allows(NameResolver.FindField(name, grid));
}
