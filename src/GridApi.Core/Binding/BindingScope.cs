using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Values;
using NodaTime;

namespace GridApi.Core.Binding;

/// <summary>The context that a request's names and values are resolved in: its grid, its time zone and its clock.</summary>
internal sealed record BindingScope(Grid Grid, DateTimeZone Zone)
{
    /// <summary>The fields to search; empty for all searchable fields.</summary>
    public IReadOnlyList<Field> SearchFields { get; init; } = [];

    /// <summary>The request's one reading of the clock, so that all of its variables agree.</summary>
    public Instant Now { get; init; }

    public IsoDayOfWeek WeekStart { get; init; } = IsoDayOfWeek.Monday;

    /// <summary>The application's variables. Null for a filter in the settings, which is bound once for many requests.</summary>
    public IAppVariables? AppVariables { get; init; }

    /// <summary>
    /// Whether the filter is a row policy. A policy does not equate Unicode forms, since two forms of one name may be two users.
    /// </summary>
    public bool IsPolicy { get; init; }

    private RelationBudget Budget { get; } = new(Grid.Limits.Relations);

    /// <summary>
    /// Numbers the filter being bound, for <see cref="RelationBudget"/>: 0 for the request's own, and from 1 for each inside an
    /// <c>any</c> or <c>none</c>.
    /// </summary>
    private int FilterNumber { get; init; }

    /// <summary>
    /// Finds a field or a path. Its joins count towards the limit <c>relations</c>, unless the settings declare the field.
    /// </summary>
    public Field FindField(FieldName name)
    {
        var field = NameResolver.FindField(name, Grid);
        if (field.Path?.Join is { } join && !Declares(field))
        {
            Budget.CountJoins(FilterNumber, join, name.Path);
        }

        return field;
    }

    /// <summary>Finds each field once. Paths count towards the limit <c>nodes</c>, since a JSON field has any number of them.</summary>
    public List<Field> FindDistinct(IReadOnlyList<FieldName> names, Func<FieldName, Field> find)
    {
        var fields = new List<Field>();
        var paths = 0;
        var max = Grid.Limits.Nodes;
        foreach (var (field, name) in names.Select(name => (Field: find(name), name)).DistinctBy(found => found.Field.Name))
        {
            if (!Declares(field) && ++paths > max)
            {
                throw RequestException.Limit(name.Path, $"This list has more paths than the limit 'nodes', which is {max}. Send fewer.");
            }

            fields.Add(field);
        }

        return fields;
    }

    public bool Declares(Field field) => ReferenceEquals(Grid.Fields.Find(field.Name), field);

    /// <summary>Finds a to-many relation. Also returns the joins that lead to it, and the scope for a filter on its rows.</summary>
    public (Join? From, Relation Relation, BindingScope Inner) FindMany(FieldName name)
    {
        var (from, relation) = NameResolver.FindMany(name, Grid);
        Budget.CountJoins(FilterNumber, from, name.Path);
        return (from, relation, this with { Grid = relation.Target, SearchFields = [], FilterNumber = Budget.CountSubquery(name.Path) });
    }

    public FieldOperand FindFilterable(FieldName name)
    {
        var field = FindField(name);
        if (!field.IsFilterable)
        {
            throw RequestException.Invalid(name.Path, $"The field {ErrorText.Quote(name.Text)} is not filterable. Remove this condition.");
        }

        return new(field);
    }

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
