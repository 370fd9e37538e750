using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Core.Settings;
using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Querying;
using Microsoft.EntityFrameworkCore.Metadata;

namespace GridApi.EntityFrameworkCore.Mapping;

/// <summary>Says of a mapped grid what a settings file would.</summary>
internal sealed class GridSettingsWriter(MappedGrid mapped, IReadOnlyDictionary<FlatQuery, MappedGrid> all, ModelGraph graph)
{
    private readonly GridDefinition grid = mapped.Query.Grid;
    private readonly InputPath path = mapped.Query.Grid.Path;

    public GridSettings Write(Limits inherited) => new(grid.Name, path, grid.Limits.ApplyTo(inherited))
    {
        Source = mapped.Table,
        Key = grid.Key?.Select(Shown).ToList() ?? (mapped.Identity.FirstOrDefault(cell => !cell.Member.IsShown) is { } hidden
            ? throw grid.Error($"The key's {hidden.Member.Path} is hidden, but every row carries its key. Show it, or call Key.")
            : null),
        DefaultSort = [.. grid.Sort.Select(item => new SortItem(Shown(item.Path), item.Descending))],
        Roles = AccessDefinition.RolesOf([grid.Access]),
        Editing = new(grid.Access.IsEditable ?? false, default, default),
        OnlyListedFields = true,
        Fields = [.. mapped.Cells.Where(cell => cell.Member.IsShown).Select(FieldOf), .. grid.Rollups.Select(FieldOf)],
        Relations = [.. graph.RelationsOf(mapped.Query).Select(RelationOf)],
        StaleSeconds = grid.StaleSeconds,
        ShowsSql = grid.ShowsSql,
        Tree = grid.Parent is { } parent ? new(SideOf(mapped, Find(parent, mayBeHidden: true)), null) : null,
    };

    private FieldSettings FieldOf(MappedCell cell)
    {
        var (member, around) = (cell.Member, grid.Around(cell.Member.Path));
        var own = grid.Fields.GetValueOrDefault(member.Path) ?? new();
        var isOpaque = cell.Column.Type is { Kind: FieldType.Other, Conversion: not null };
        var isKey = grid.Key?.Contains(member.Path) ?? mapped.Identity.Contains(cell);
        if (isOpaque && own.IsSearchable is true)
        {
            throw grid.Error($"{member.Path} is converted, so its stored text is not what clients see. Do not search it.");
        }

        var isEditable = around.Select(field => field.Access.IsEditable).FirstOrDefault(set => set is not null);
        return new(member.Name, grid.PathOf(member.Name))
        {
            Column = cell.Column.Name,
            Label = own.Label,
            IsFilterable = own.IsFilterable,
            IsSortable = own.IsSortable ?? (isOpaque && !isKey ? false : null),
            IsSearchable = isOpaque ? false : own.IsSearchable,
            Roles = AccessDefinition.RolesOf(around.ConvertAll(field => field.Access)),
            Editing = new(isEditable ?? member.IsSettable ? null : false, default, default),
        };
    }

    private FieldSettings FieldOf(RollupDefinition rollup) => new(rollup.Name, grid.PathOf(rollup.Name))
    {
        Rollup = graph.Resolve(mapped.Query, rollup),
        Label = rollup.Field.Label,
        IsHidden = rollup.Field.IsHidden,
        IsFilterable = rollup.Field.IsFilterable,
        IsSortable = rollup.Field.IsSortable,
        IsSearchable = rollup.Field.IsSearchable,
        Roles = AccessDefinition.RolesOf([rollup.Field.Access]),
        Editing = new(rollup.Field.Access.IsEditable, default, default),
    };

    private RelationSettings RelationOf(ModelRelation relation)
    {
        var (target, name) = (all[relation.Target], new FieldName(relation.Target.Grid.Name, path));
        if (relation.Link is not { } link)
        {
            return new(relation.Name, name, Pairs(mapped, relation.Own, target, relation.Other), relation.IsMany);
        }

        // Where the links are served too, the relation must not tell of them to anyone else.
        var (rows, served) = (all[link.Rows], graph.Grids.Find(each => each.Entity == link.ToOwn[0].DeclaringType));
        var roles = AccessDefinition.RolesOf(served is null ? [] : [served.Grid.Access]);
        return new(relation.Name, name, Pairs(mapped, relation.Own, rows, link.ToOwn), IsMany: true)
        {
            Through = new(rows.Table, roles, Pairs(rows, link.ToOther, target, relation.Other)),
        };
    }

    private List<(FieldName Own, FieldName Other)> Pairs(
        MappedGrid from, IReadOnlyList<IProperty> own, MappedGrid to, IReadOnlyList<IProperty> other) =>
        [.. own.Zip(other, (left, right) => (SideOf(from, from.CellOf(left)), SideOf(to, to.CellOf(right))))];

    private FieldName Shown(string path) => NameOf(Find(path, mayBeHidden: false));

    private MappedCell Find(string path, bool mayBeHidden) =>
        mapped.Cells.Find(cell => cell.Member.Path == path && (mayBeHidden || cell.Member.IsShown))
        ?? throw grid.Error($"{path} is hidden, or is no field. Name a field that the grid shows.");

    private FieldName NameOf(MappedCell cell) => new(cell.Member.IsShown ? cell.Member.Name : cell.Column.Name, path);

    // A step may yet hide the field, so it goes by its column, unless a field has that column's name.
    private FieldName SideOf(MappedGrid owner, MappedCell cell) =>
        owner.Cells.Exists(other => other.Member.IsShown && other.Member.Name == cell.Column.Name)
            ? NameOf(cell)
            : new(cell.Column.Name, path);
}
