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
    public IHostVariables? HostVariables { get; init; }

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
            Budget.Follow(FilterNumber, join, name.Place);
        }

        return field;
    }

    // A grid has only so many fields, but there is no end to the paths into its JSON.
    public List<Field> FindDistinct(IReadOnlyList<FieldName> names, Func<FieldName, Field> find)
    {
        var (fields, paths, most) = (new List<Field>(), 0, Grid.Limits.Nodes);
        foreach (var (field, name) in names.Select(name => (Field: find(name), name)).DistinctBy(found => found.Field.Name))
        {
            fields.Add(Declares(field) || ++paths <= most
                ? field
                : throw RequestException.Limit(
                    name.Place, $"This list has more paths than the limit 'nodes', which is {most}. Send fewer."));
        }

        return fields;
    }

    public bool Declares(Field field) => ReferenceEquals(Grid.Fields.Find(field.Name), field);

    /// <summary>A to-many relation, the way to it, and the scope of a filter on its rows.</summary>
    public (Join? From, Relation Relation, BindingScope Inner) FindMany(FieldName name)
    {
        var (from, relation) = NameResolver.FindMany(name, Grid);
        Budget.Follow(FilterNumber, from, name.Place);
        return (from, relation, this with { Grid = relation.Target, SearchFields = [], FilterNumber = Budget.Enter(name.Place) });
    }

    public FieldOperand FindFilterable(FieldName name) =>
        FindField(name) is { IsFilterable: true } field
            ? new(field)
            : throw RequestException.Invalid(name.Place, $"The field {Wording.Quote(name.Text)} is not filterable. Remove this condition.");

    /// <summary>Reads one value to compare with the operand: a literal, a period, a variable or another field.</summary>
    public Value ReadValue(Sent sent, Operand operand, Schema.DataType type)
    {
        if (sent.IsNull)
        {
            throw sent.Invalid("This needs a value. To find cells without one, use the operator 'isNull'.");
        }

        if (sent.IsObject && sent.Has("field"))
        {
            sent.AllowOnly("field");
            return new FieldValue(FindFilterable(FieldName.Read(sent["field"])), sent.Place);
        }

        try
        {
            return VariableCall.Read(sent, type) is { } call
                ? Variables.Resolve(call, operand, type, this)
                : ValueParser.Parse(sent, type, Zone);
        }
        catch (RequestException error) when (error.Faults is [var fault] && operand is FieldOperand { Field.Name: var name })
        {
            throw RequestException.Of(error.Code, [fault with { Message = $"For the field {Wording.Quote(name)}: {fault.Message}" }]);
        }
    }
}
