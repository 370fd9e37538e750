using GridApi.Core.Errors;
using GridApi.Core.Extending;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Requests;
using GridApi.Core.Schema;
using GridApi.Core.Settings;
using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Querying;
using Microsoft.EntityFrameworkCore.Metadata;

namespace GridApi.EntityFrameworkCore.Mapping;

/// <summary>Translates a mapped grid into the settings that grids.json would give for it.</summary>
internal sealed class GridSettingsWriter(MappedGrid mapped, IReadOnlyDictionary<FlatQuery, MappedGrid> mappedByQuery, ModelGraph graph)
{
    private readonly GridDefinition grid = mapped.Query.Grid;
    private readonly InputPath path = mapped.Query.Grid.Path;

    public GridSettings Write(Limits inherited) => new(grid.Name, path, grid.Limits.ApplyTo(inherited))
    {
        Source = mapped.Table,
        Key = KeyOf(),
        Display = ShownOrNull(grid.Display),
        DefaultSort = [.. grid.Sort.Select(item => SortItemOf(item.Step, item.IsMemberPath))],
        Roles = AccessDefinition.RolesOf([grid.Access]),
        Editing = new(grid.Access.IsEditable ?? false, InputOf(grid.EditableWhen, path), default),
        BreaksTiesAscending = grid.BreaksTiesAscending,
        OnlyListedFields = true,
        Fields = [.. mapped.Cells.Where(cell => cell.Member.IsShown).Select(FieldOf), .. grid.Rollups.Select(FieldOf)],
        Relations = [.. graph.RelationsOf(mapped.Query).Select(RelationOf), .. grid.Relations.Select(RelationOf)],
        StaleSeconds = grid.StaleSeconds,
        ShowsSql = grid.ShowsSql,
        Tree = grid.Parent is { } parent ? new(SideOf(mapped, Find(parent, mayBeHidden: true)), ShownOrNull(grid.TreeLabel)) : null,
    };

    private SortItem SortItemOf(GridSort step, bool isMemberPath) => isMemberPath
        ? new(VisibleFieldName(step.Field), step.Descending)
        : SortReader.ReadItem(InputValue.Of(step.ToItem(), path));

    /// <summary>The key that the builder names, or null to use the entity's primary key, which must then be visible.</summary>
    private List<FieldName>? KeyOf()
    {
        if (grid.Key is not null)
        {
            return [.. grid.Key.Select(VisibleFieldName)];
        }
        if (mapped.Identity.FirstOrDefault(cell => !cell.Member.IsShown) is { } hidden)
        {
            throw grid.Error($"The key's {hidden.Member.Path} is hidden, but every row carries its key. Show it, or call Key.");
        }
        return null;
    }

    private FieldSettings FieldOf(MappedCell cell)
    {
        var member = cell.Member;
        var settingsAlongPath = grid.SettingsAlong(member.Path);
        var memberSettings = grid.Fields.GetValueOrDefault(member.Path) ?? new();
        var isOpaque = cell.Column.Type is { Kind: FieldType.Other, Conversion: { KeepsOrder: false, HasText: false } };
        var hasNoText = cell.Column.Type is { Kind: FieldType.Other, Conversion.HasText: false };
        var isKey = grid.Key?.Contains(member.Path) ?? mapped.Identity.Contains(cell);
        if (hasNoText && memberSettings.IsSearchable is true)
        {
            throw grid.Error($"{member.Path} is converted, so clients do not see its stored text. Call AsStored, or do not search it.");
        }

        var isEditable = settingsAlongPath.Select(field => field.Access.IsEditable).FirstOrDefault(set => set is not null);
        var inputPath = grid.PathOf(member.Name);
        var editableWhen = settingsAlongPath.Select(field => field.EditableWhen).OfType<GridFilter>().ToArray();
        return FieldOf(member.Name, memberSettings) with
        {
            Column = cell.Column.Name,
            IsRequiredByModel = member.IsRequired && mapped.HasEntityInEachRow,
            Group = settingsAlongPath.Select(field => field.Group).FirstOrDefault(group => group is not null),
            IsSortable = memberSettings.IsSortable ?? (isOpaque && !isKey ? false : null),
            IsSearchable = hasNoText ? false : memberSettings.IsSearchable,
            Roles = AccessDefinition.RolesOf(settingsAlongPath.ConvertAll(field => field.Access)),
            Editing = new(
                (isEditable ?? member.IsSettable) ? null : false,
                InputOf(editableWhen.Length > 0 ? GridFilter.AllOf(editableWhen) : null, inputPath),
                RulesOf(memberSettings, inputPath)),
        };
    }

    private FieldSettings FieldOf(RollupDefinition rollup) => FieldOf(rollup.Name, rollup.Field) with
    {
        Rollup = graph.Resolve(mapped.Query, rollup),
        IsHidden = rollup.Field.IsHidden,
        Roles = AccessDefinition.RolesOf([rollup.Field.Access]),
        Editing = new(rollup.Field.Access.IsEditable, default, default),
    };

    /// <summary>The settings that mean the same for every kind of field.</summary>
    private FieldSettings FieldOf(string name, FieldDefinition field)
    {
        var inputPath = grid.PathOf(name);
        return BuilderErrors.Checked(() => new FieldSettings(name, inputPath)
        {
            Label = field.Label,
            Group = field.Group,
            IsFilterable = field.IsFilterable,
            IsSortable = field.IsSortable,
            IsSearchable = field.IsSearchable,
            IgnoresAccents = field.IgnoresAccents,
            Collation = field.Collation,
            TextSearchConfig = field.TextSearchConfig,
            Options = field.Options?.ConvertAll(option => OptionOf(AppCode.ToInput(option.Value, inputPath), option.Label)),
            Variables =
                [.. field.Variables.Select(variable => new FieldVariable(variable.Key, AppCode.ToInput(variable.Value, inputPath)))],
        });
    }

    private static FieldOption OptionOf(InputValue value, string? label) => new(value.Json, label ?? value.Json.ToString());

    private static InputValue InputOf(GridFilter? filter, InputPath inputPath) =>
        filter is null ? default : InputValue.Of(filter, inputPath);

    private static InputValue RulesOf(FieldDefinition field, InputPath inputPath) => field.Rules.Count == 0
        ? default
        : InputValue.ObjectOf(field.Rules.Select(rule => (rule.Key, AppCode.ToInput(rule.Value, inputPath))), inputPath);

    private RelationSettings RelationOf(RelationDefinition relation)
    {
        var target = mappedByQuery[graph.TargetOf(mapped.Query, relation)];
        var pairs = relation.Own.Zip(relation.Other, (own, other) => (
            SideOf(mapped, Find(own, mayBeHidden: true)),
            SideOf(target, target.Cells.First(cell => cell.Member.Path == other))));
        return new(relation.Name, new(relation.Grid, path), [.. pairs], relation.IsMany);
    }

    private RelationSettings RelationOf(ModelRelation relation)
    {
        var target = mappedByQuery[relation.Target];
        var name = new FieldName(relation.Target.Grid.Name, path);
        if (relation.Link is not { } link)
        {
            return new(relation.Name, name, Pairs(mapped, relation.Own, target, relation.Other), relation.IsMany);
        }

        // If the link rows are a grid too, the relation takes that grid's roles, so that it reveals them to no one else.
        var rows = mappedByQuery[link.Rows];
        var served = graph.Grids.Find(query => query.Entity == link.ToOwn[0].DeclaringType);
        var roles = AccessDefinition.RolesOf(served is null ? [] : [served.Grid.Access]);
        return new(relation.Name, name, Pairs(mapped, relation.Own, rows, link.ToOwn), IsMany: true)
        {
            Through = new(rows.Table, roles, Pairs(rows, link.ToOther, target, relation.Other)),
        };
    }

    private List<(FieldName Own, FieldName Other)> Pairs(
        MappedGrid from, IReadOnlyList<IProperty> own, MappedGrid to, IReadOnlyList<IProperty> other) =>
        [.. own.Zip(other, (left, right) => (SideOf(from, from.CellOf(left)), SideOf(to, to.CellOf(right))))];

    private FieldName VisibleFieldName(string path) => NameOf(Find(path, mayBeHidden: false));

    private FieldName? ShownOrNull(string? path) => path is null ? null : VisibleFieldName(path);

    private MappedCell Find(string path, bool mayBeHidden) =>
        mapped.Cells.Find(cell => cell.Member.Path == path && (mayBeHidden || cell.Member.IsShown))
        ?? throw grid.Error($"{path} is hidden, or is no field. Name a field that the grid shows.");

    private FieldName NameOf(MappedCell cell) => new(cell.Member.IsShown ? cell.Member.Name : cell.Column.Name, path);

    // A field step may still hide the field, so a join names its column instead, unless a field has that column's name.
    private FieldName SideOf(MappedGrid owner, MappedCell cell) =>
        owner.Cells.Exists(other => other.Member.IsShown && other.Member.Name == cell.Column.Name)
            ? NameOf(cell)
            : new(cell.Column.Name, path);
}
