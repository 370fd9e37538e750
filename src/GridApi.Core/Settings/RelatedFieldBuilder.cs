using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Schema;

namespace GridApi.Core.Settings;

/// <summary>
/// Makes the <c>path</c> and <c>rollup</c> fields of all grids. Each is made when it is first needed, since one may lead to another.
/// </summary>
internal sealed class RelatedFieldBuilder(Catalog catalog, IReadOnlyDictionary<Grid, GridSettings> settings)
{
    private readonly Dictionary<Grid, NameIndex<string>> names = settings.ToDictionary(
        entry => entry.Key,
        entry => new NameIndex<string>(
            [.. entry.Key.Fields.Names, .. RelatedFieldsOf(entry.Value).Select(field => field.Name)], name => name));

    // An entry is null while its field is being built, which is how a cycle is detected.
    private readonly Dictionary<(Grid, string), Field?> builtFields = [];

    public List<Field> Build(Grid grid) => [.. RelatedFieldsOf(settings[grid]).Select(field => Build(grid, field))];

    private static IEnumerable<FieldSettings> RelatedFieldsOf(GridSettings grid) =>
        grid.Fields.Where(field => field is { IsRelated: true, IsHidden: false });

    private Field Build(Grid grid, FieldSettings field)
    {
        if (!builtFields.TryAdd((grid, field.Name), null))
        {
            var (source, kind) = field.Path is { } path ? (path, "path") : (field.Rollup!.Field!, "rollup of");
            return builtFields[(grid, field.Name)]
                ?? throw SettingError.At(
                    source.Path, $"The {kind} {ErrorText.Quote(source.Text)} leads back to this field. End it at a column.");
        }

        try
        {
            return builtFields[(grid, field.Name)] = field.Rollup is { } rollup
                ? FieldBuilder.BuildRollup(catalog, RollupBuilder.Build(grid, rollup, Find), field, settings[grid])
                : FieldBuilder.BuildPath(catalog, FindTarget(grid, field), field, settings[grid]);
        }
        catch (RequestException error)
        {
            throw HiddenKeyError(grid, field) ?? SettingError.From(error);
        }
    }

    /// <summary>The error for a path that starts at a hidden foreign key, which gives no relation; null for any other.</summary>
    private SetupException? HiddenKeyError(Grid grid, FieldSettings field)
    {
        if (field.Path?.Text.Split('.') is not [var step, _, ..] || grid.RelationNames.Find(step) is not null)
        {
            return null;
        }

        var key = grid.Table.ForeignKeys.Concat(grid.Table.InferredKeys).FirstOrDefault(candidate =>
            candidate.Columns is [var column] && (column == step || RelationCandidate.WithoutId(column) == step));
        var target = settings.Keys.FirstOrDefault(candidate => candidate.Table.FullName == (key?.TargetSchema, key?.TargetTable));
        if (key is null || target is null || grid.Fields.Any(visible => visible.Column == key.Columns[0]))
        {
            return null;
        }

        return SettingError.At(
            field.Path.Path,
            $"The foreign key {ErrorText.Quote(key.Columns[0])} is hidden, so it gives no relation. Declare one: "
            + $$"""
                "relations": { "{{step}}": { "grid": "{{target.Name}}", "on": { "{{key.Columns[0]}}": "{{key.TargetColumns[0]}}" } } }.
                """);
    }

    // A field may have its own dotted path as its name. That path must resolve through the relations, not to the field itself.
    private Field FindTarget(Grid grid, FieldSettings field) => NameResolver.FindField(
        field.Path!, grid, (owner, name) =>
            owner == grid && name == field.Name && name.Contains('.', StringComparison.Ordinal) ? null : Find(owner, name));

    private Field? Find(Grid grid, string requested)
    {
        if (names[grid].Find(requested) is not { } name)
        {
            return null;
        }
        var related = RelatedFieldsOf(settings[grid]).FirstOrDefault(field => field.Name == name);
        return related is null ? grid.Fields.Find(name) : Build(grid, related);
    }
}
