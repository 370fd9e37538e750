using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Settings;

/// <summary>Makes the <c>path</c> fields of all grids. Each is made when it is first needed, since one may lead to another.</summary>
internal sealed class PathFieldBuilder(Catalog catalog, IReadOnlyDictionary<Grid, GridSettings> settings)
{
    private readonly Dictionary<Grid, NameIndex<string>> names = settings.ToDictionary(
        each => each.Key, each => new NameIndex<string>([.. each.Key.Fields.Names, .. Paths(each.Value).Select(path => path.Name)], name => name));

    // Null while the field is being made.
    private readonly Dictionary<(Grid, string), Field?> made = [];

    public List<Field> Build(Grid grid) => [.. Paths(settings[grid]).Select(path => Build(grid, path))];

    private static IEnumerable<FieldSettings> Paths(GridSettings grid) => grid.Fields.Where(field => field is { Path: not null, IsHidden: false });

    private Field Build(Grid grid, FieldSettings field)
    {
        var path = field.Path!;
        if (!made.TryAdd((grid, field.Name), null))
        {
            return made[(grid, field.Name)]
                ?? throw SettingFault.At(path.Place, $"The path {Wording.Quote(path.Text)} leads back to this field. End it at a column.");
        }

        try
        {
            // A field may be named as its own path.
            var target = NameResolver.FindField(
                path, grid, (at, name) => at == grid && name == field.Name && name.Contains('.', StringComparison.Ordinal) ? null : Find(at, name));
            return made[(grid, field.Name)] = FieldBuilder.BuildPath(catalog, target, field, settings[grid]);
        }
        catch (RequestException fault)
        {
            throw SettingFault.From(fault);
        }
    }

    private Field? Find(Grid grid, string sent) =>
        names[grid].Find(sent) is not { } name ? null
        : Paths(settings[grid]).FirstOrDefault(path => path.Name == name) is { } path ? Build(grid, path)
        : grid.Fields.Find(name);
}
