using System.Reflection;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Schema;
using GridApi.Core.Settings;
using GridApi.EntityFrameworkCore.Building;
using Microsoft.EntityFrameworkCore.Metadata;

namespace GridApi.EntityFrameworkCore.Mapping;

/// <summary>Says of a mapped grid what a settings file would.</summary>
internal sealed class GridSettingsWriter(MappedGrid mapped, IReadOnlyList<MappedGrid> all, HostJson json)
{
    private readonly GridDefinition grid = mapped.Query.Grid;
    private readonly Place place = mapped.Query.Grid.Place;

    public GridSettings Write(Limits inherited) => new(grid.Name, place, grid.Limits.ApplyTo(inherited))
    {
        Source = mapped.Table,
        Key = grid.Key?.Select(Shown).ToList() ?? (mapped.Identity.FirstOrDefault(cell => !cell.Member.IsShown) is { } hidden
            ? throw grid.Fault($"The key's {hidden.Member.Path} is hidden, but every row carries its key. Show it, or call Key.")
            : null),
        DefaultSort = [.. grid.Sort.Select(item => new SortItem(Shown(item.Path), item.Descending))],
        Roles = AccessDefinition.RolesOf([grid.Access]),
        Editing = new(grid.Access.IsEditable ?? false, default, default),
        OnlyListedFields = true,
        Fields = [.. mapped.Cells.Where(cell => cell.Member.IsShown).Select(FieldOf)],
        Relations = [.. Relations()],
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
            throw grid.Fault($"{member.Path} is converted, so its stored text is not what clients see. Do not search it.");
        }

        var isEditable = around.Select(field => field.Access.IsEditable).FirstOrDefault(set => set is not null);
        return new(member.Name, grid.PlaceOf(member.Name))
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

    // Of several grids of the target's type, its whole set is preferred.
    private IEnumerable<RelationSettings> Relations() =>
        from property in mapped.Query.Entity is null ? [] : json.PropertiesOf(grid.RowType)
        let navigation = mapped.Query.Entity!.FindNavigation(((MemberInfo)property.AttributeProvider!).Name)
        where navigation is not null && !grid.Around(navigation.Name).Exists(field => field.IsHidden)
        let target = all.Where(other => other.Query.Entity == navigation.TargetEntityType).MaxBy(other => other.Query.Grid.IsWholeSet)
        where target is not null
        select new RelationSettings(property.Name, new(target.Query.Grid.Name, place), Pairs(navigation, target), navigation.IsCollection);

    private List<(FieldName Own, FieldName Other)> Pairs(INavigation navigation, MappedGrid target)
    {
        var (dependent, principal) = (navigation.ForeignKey.Properties, navigation.ForeignKey.PrincipalKey.Properties);
        var (own, other) = navigation.IsOnDependent ? (dependent, principal) : (principal, dependent);
        return [.. own.Zip(other, (from, to) => (SideOf(mapped, mapped.CellOf(from)), SideOf(target, target.CellOf(to))))];
    }

    private FieldName Shown(string path) => NameOf(Find(path, mayBeHidden: false));

    private MappedCell Find(string path, bool mayBeHidden) =>
        mapped.Cells.Find(cell => cell.Member.Path == path && (mayBeHidden || cell.Member.IsShown))
        ?? throw grid.Fault($"{path} is hidden, or is no field. Name a field that the grid shows.");

    private FieldName NameOf(MappedCell cell) => new(cell.Member.IsShown ? cell.Member.Name : cell.Column.Name, place);

    // A step may yet hide the field, so it goes by its column, unless a field has that column's name.
    private FieldName SideOf(MappedGrid owner, MappedCell cell) =>
        owner.Cells.Exists(other => other.Member.IsShown && other.Member.Name == cell.Column.Name)
            ? NameOf(cell)
            : new(cell.Column.Name, place);
}
