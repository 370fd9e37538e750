using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Schema;

namespace GridApi.Core.Settings;

/// <summary>
/// Builds a grid's relations from its settings and its foreign keys. Declared relations reserve their names first. The others are then
/// offered names in three rounds: the plain, long and short names of <see cref="RelationCandidate"/>. The first name that a relation gets
/// is its name, and the rest are aliases.
/// </summary>
internal static class RelationBuilder
{
    public static List<Relation> Build(Grid grid, GridSettings settings, IReadOnlyList<RelationCandidate> candidates, NameIndex<Grid> grids)
    {
        var takenNames = settings.Relations.Select(declared => declared.Name).ToHashSet(StringComparer.Ordinal);
        var names = candidates.ToDictionary(candidate => candidate, _ => new List<string>());

        // One round. A name that is still free goes to the candidate that asks for it, or to nobody if two in the round do.
        void Offer(IEnumerable<RelationCandidate> peers, Func<RelationCandidate, string?> nameOf)
        {
            foreach (var contenders in peers.GroupBy(nameOf)
                .Where(group => group.Key is not null && takenNames.Add(group.Key) && group.Count() == 1))
            {
                names[contenders.Single()].Add(contenders.Key!);
            }
        }

        foreach (var peers in candidates.GroupBy(candidate => candidate.IsInferred).OrderBy(group => group.Key))
        {
            Offer(peers, candidate => candidate.IsMany ? null : candidate.PlainName);
            Offer(peers, candidate => candidate.IsMany ? candidate.PlainName : null);
            Offer(peers, candidate => names[candidate].Count == 0 ? candidate.LongName : null);
            Offer(peers, candidate => candidate.IsMany ? candidate.LongName : null);
            Offer(peers, candidate =>
                candidate.ShortName is { } name && grid.Fields.Find(name) is not { Type.Kind: FieldType.Json } ? name : null);
        }

        var relations = new List<Relation>();
        foreach (var declared in settings.Relations)
        {
            var target = grids.Find(declared.Grid.Text)
                ?? throw SettingError.At(declared.Grid.Path, ErrorText.Unknown("grid", declared.Grid.Text, grids.Names));
            if (declared.Through is { } link)
            {
                relations.Add(BuildManyToMany(grid, declared, link, target));
                continue;
            }

            var on = Pairs(grid, declared.On, target);
            var duplicate = candidates.FirstOrDefault(candidate => candidate.Is(target, on, declared.IsMany));
            List<string> aliases = duplicate is not null && names.Remove(duplicate, out var offeredNames) ? offeredNames : [];
            relations.Add(
                new() { Name = declared.Name, Aliases = aliases, Origin = grid.Table, Target = target, On = on, IsMany = declared.IsMany });
        }

        foreach (var candidate in candidates)
        {
            if (names.GetValueOrDefault(candidate) is [var name, .. var aliases])
            {
                relations.Add(new()
                {
                    Name = name,
                    Aliases = aliases,
                    Origin = grid.Table,
                    Target = candidate.Target,
                    On = candidate.On,
                    IsMany = candidate.IsMany,
                });
            }
        }

        return relations;
    }

    /// <summary>The field for one side of a join. A hidden column gets a field that exists only for the join.</summary>
    public static Field Side(Grid grid, FieldName name)
    {
        var visible = grid.Fields.FirstOrDefault(field => field.Name == name.Text)
            ?? grid.Fields.FirstOrDefault(field => field.Column == name.Text);
        if (visible is not null)
        {
            return visible;
        }
        var hidden = grid.Table.Columns.FirstOrDefault(column => column.Name == name.Text)
            ?? throw SettingError.At(name.Path, ErrorText.Unknown("column", name.Text, grid.Table.Columns.Select(column => column.Name)));
        return new()
        {
            Name = hidden.Name,
            Label = hidden.Name,
            Column = hidden.Name,
            Type = hidden.Type,
            IsNullable = hidden.IsNullable,
            Collation = hidden.Collation,
        };
    }

    public static RelationPair Pair(Field ownField, Field otherField, InputPath path)
    {
        if (Family(ownField.Type) != Family(otherField.Type) || ownField.Type.Kind is FieldType.Geometry)
        {
            throw SettingError.At(
                path,
                $"A column of type {ownField.Type.Name} cannot be joined with one of type {otherField.Type.Name}. "
                + "Name two of a like type.");
        }
        return new(ownField, otherField);
    }

    private static List<RelationPair> Pairs(Grid grid, IEnumerable<(FieldName Own, FieldName Other)> on, Grid target) =>
        [.. on.Select(pair => Pair(Side(grid, pair.Own), Side(target, pair.Other), pair.Other.Path))];

    private static Relation BuildManyToMany(Grid grid, RelationSettings declared, LinkSettings link, Grid target)
    {
        var name = declared.Name;
        var junction = new Grid
        {
            Name = name,
            Table = link.Table,
            Fields = new([], field => field.Name),
            Key = [],
            Limits = grid.Limits,
            Extensions = grid.Extensions,
            Roles = link.Roles,
        };
        var halves = new JunctionLink(
            new() { Name = name, Origin = grid.Table, Target = junction, On = Pairs(grid, declared.On, junction), IsMany = true },
            new() { Name = name, Origin = junction.Table, Target = target, On = Pairs(junction, link.On, target), IsMany = false });
        return new() { Name = name, Target = target, On = [], IsMany = true, Through = halves };
    }

    // Floats are a family of their own: several integers may equal one float, so a unique index would not prove a to-one join.
    private static string Family(DataType type) => (type.Conversion?.Stored ?? type).Kind switch
    {
        FieldType.Integer or FieldType.Decimal => "exact",
        FieldType.Float => "float",
        FieldType.Text => "text",
        _ => $"{type.Schema}.{type.Name}",
    };
}
