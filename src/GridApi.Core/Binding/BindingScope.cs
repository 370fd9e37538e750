using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Values;
using NodaTime;

namespace GridApi.Core.Binding;

/// <summary>What gives a request's names and values their meaning.</summary>
internal sealed record BindingScope(Grid Grid, DateTimeZone Zone)
{
    /// <summary>Empty for all searchable fields.</summary>
    public IReadOnlyList<Field> SearchFields { get; init; } = [];

    /// <summary>The request's one reading of the clock, so that all of its variables agree.</summary>
    public Instant Now { get; init; }

    public IsoDayOfWeek WeekStart { get; init; } = IsoDayOfWeek.Monday;

    /// <summary>Null for a filter in the settings, which is bound once for many requests.</summary>
    public IAppVariables? AppVariables { get; init; }

    /// <summary>Whether the filter decides who sees a row. There two spellings of one name may be two users.</summary>
    public bool IsPolicy { get; init; }

    private RelationBudget Budget { get; } = new(Grid.Limits.Relations);

    /// <summary>Which of the request's filters is being bound: 0, or that of an <c>any</c>.</summary>
    private int FilterNumber { get; init; }

    /// <summary>
    /// A field or a path. The joins of a field that the settings declare are not the request's doing, and are not counted.
    /// </summary>
    public Field FindField(FieldName name)
    {
        var field = NameResolver.FindField(name, Grid);
        if (field.Path?.Join is { } join && !Declares(field))
        {
            Budget.Follow(FilterNumber, join, name.Path);
        }

        return field;
    }

    // A grid has only so many fields, but there is no end to the paths into its JSON.
    public List<Field> FindDistinct(IReadOnlyList<FieldName> names, Func<FieldName, Field> find)
    {
        var (fields, paths, max) = (new List<Field>(), 0, Grid.Limits.Nodes);
        foreach (var (field, name) in names.Select(name => (Field: find(name), name)).DistinctBy(found => found.Field.Name))
        {
            fields.Add(Declares(field) || ++paths <= max
                ? field
                : throw RequestException.Limit(
                    name.Path, $"This list has more paths than the limit 'nodes', which is {max}. Send fewer."));
        }

        return fields;
    }

    public bool Declares(Field field) => ReferenceEquals(Grid.Fields.Find(field.Name), field);

    /// <summary>A to-many relation, the way to it, and the scope of a filter on its rows.</summary>
    public (Join? From, Relation Relation, BindingScope Inner) FindMany(FieldName name)
    {
        var (from, relation) = NameResolver.FindMany(name, Grid);
        Budget.Follow(FilterNumber, from, name.Path);
        return (from, relation, this with { Grid = relation.Target, SearchFields = [], FilterNumber = Budget.Enter(name.Path) });
    }

    public FieldOperand FindFilterable(FieldName name) =>
        FindField(name) is { IsFilterable: true } field
            ? new(field)
            : throw RequestException.Invalid(
                name.Path, $"The field {ErrorText.Quote(name.Text)} is not filterable. Remove this condition.");

    /// <summary>Reads one value to compare with the operand: a literal, a period, a variable or another field.</summary>
    public Value ReadValue(InputValue input, Operand operand, Schema.DataType type)
    {
        if (input.IsNull)
        {
            throw input.Invalid("This needs a value. To find cells without one, use the operator 'isNull'.");
        }

        if (input.IsObject && input.Has("field"))
        {
            input.AllowOnly("field");
            return new FieldValue(FindFilterable(FieldName.Read(input["field"])), input.Path);
        }

        try
        {
            return VariableCall.Read(input, type) is { } call
                ? Variables.Resolve(call, operand, type, this)
                : ValueParser.Parse(input, type, Zone);
        }
        catch (RequestException error) when (error.Errors is [var validationError] && operand is FieldOperand { Field.Name: var name })
        {
            throw RequestException.Of(
                error.Code, [validationError with { Message = $"For the field {ErrorText.Quote(name)}: {validationError.Message}" }]);
        }
    }
}
