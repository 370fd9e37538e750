using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Aggregates;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Input;

namespace GridApi.Core.Settings;

internal sealed record RollupSettings(FieldName Relation, Aggregate Function, FieldName? Field, InputPath Path);

/// <summary>Reads a field's <c>rollup</c> setting, and resolves it against the related grid's visible fields.</summary>
internal static class RollupBuilder
{
    public static RollupSettings? Read(InputValue rollup)
    {
        if (rollup.IsNull)
        {
            return null;
        }

        rollup.AllowOnly("relation", "fn", "field");
        var (relation, function, field) = (rollup["relation"], Aggregate.Read(rollup["fn"], Aggregate.All), rollup["field"]);
        return new(
            relation.IsString ? new(relation.AsString(), relation.Path) : throw relation.Expected("a to-many relation's name"),
            function,
            field.IsNull && function.Name == "count" ? null : FieldName.Read(field),
            rollup.Path);
    }

    public static Rollup Build(Grid grid, RollupSettings settings, Func<Grid, string, Field?> findField)
    {
        var (name, function) = (settings.Relation, settings.Function);
        if (grid.RelationNames.Find(name.Text)?.Relation is not { IsMany: true } relation)
        {
            var known = grid.Relations.Where(each => each.IsMany).Select(each => each.Name);
            throw SettingError.At(name.Path, ErrorText.Unknown("to-many relation", name.Text, known));
        }

        if (settings.Field is null)
        {
            return Rollup.Counting(relation, Condition.True);
        }

        var rollup = new Rollup(relation, function, NameResolver.FindField(settings.Field, relation.Target, findField), Condition.True);
        return rollup.Input is not null ? rollup : throw SettingError.At(
            settings.Path["fn"], $"'{function.Name}' does not apply to {ErrorText.Quote(settings.Field.Text)}. It takes {function.Takes}.");
    }
}
