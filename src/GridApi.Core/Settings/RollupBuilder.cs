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
        var function = Aggregate.Read(rollup["fn"], Aggregate.All);
        var relation = rollup["relation"];
        if (!relation.IsString)
        {
            throw relation.Expected("a to-many relation's name");
        }
        var field = rollup["field"];
        return new(
            new(relation.AsString(), relation.Path),
            function,
            field.IsNull && function.Name == "count" ? null : FieldName.Read(field),
            rollup.Path);
    }

    public static Rollup Build(Grid grid, RollupSettings settings, Func<Grid, string, Field?> findField)
    {
        var name = settings.Relation;
        var function = settings.Function;
        if (grid.RelationNames.Find(name.Text)?.Relation is not { IsMany: true } relation)
        {
            var known = grid.Relations.Where(many => many.IsMany).Select(many => many.Name);
            throw SettingError.At(name.Path, ErrorText.Unknown("to-many relation", name.Text, known));
        }

        if (settings.Field is null)
        {
            return Rollup.Counting(relation, Condition.True);
        }

        var rollup = new Rollup(relation, function, NameResolver.FindField(settings.Field, relation.Target, findField), Condition.True);
        if (rollup.Input is null)
        {
            throw SettingError.At(
                settings.Path["fn"],
                $"'{function.Name}' does not apply to {ErrorText.Quote(settings.Field.Text)}. It takes {function.ApplicableTypes}.");
        }
        return rollup;
    }
}
