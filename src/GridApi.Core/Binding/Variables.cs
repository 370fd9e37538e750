using System.Globalization;
using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using NodaTime;

namespace GridApi.Core.Binding;

/// <summary>Gives variables their values. A field's own variable hides a built-in one of the same name.</summary>
internal static class Variables
{
    /// <summary>The variables that a filter on the field may use.</summary>
    public static IEnumerable<(string Name, string Label, int Args)> Of(Field field) => !field.IsFilterable ? [] :
    [
        .. field.Variables.Select(variable => (variable.Name, variable.Label, 0)),
        .. DateVariable.For(ValueType(field.Type))
            .Where(builtIn => !field.Variables.Any(variable => VariableCall.Fold(variable.Name) == VariableCall.Fold(builtIn.Name)))
            .Select(builtIn => (builtIn.Name, builtIn.Label, builtIn.Args)),
    ];

    /// <summary>
    /// Turns <c>%NAME%</c> or <c>%NAME%{n}</c>, alone or in a list, into the canonical variable if the operand has one of that name. Any
    /// other value stays as it is. Do not pass a LIKE pattern, which can look the same.
    /// </summary>
    public static InputValue FromTextForm(InputValue value, Operand operand)
    {
        if (value.IsArray)
        {
            return value.Items().Any(item => ToCanonicalJson(item, operand) is not null)
                ? InputValue.Of(value.Items().Select(item => ToCanonicalJson(item, operand) ?? item.Json), value.Path)
                : value;
        }

        return ToCanonicalJson(value, operand) is { } variable ? new(variable, value.Path) : value;
    }

    /// <summary>Whether the value, or an item of it, looks like <c>%NAME%</c>.</summary>
    public static bool IsTextForm(InputValue value) =>
        (value.IsArray ? value.Items() : [value]).Any(item => VariableCall.ReadTextForm(item) is not null);

    /// <summary>Whether the value is one of the built-in variables.</summary>
    public static bool IsDate(InputValue value, Operand operand) =>
        VariableCall.Read(value, operand.Type) is { } call && FindFieldVariable(call, operand) is null
            && FindBuiltIn(call, DateVariable.All) is not null;

    /// <summary>Expands a variable that is the leaf's whole value, and adapts the operator: <c>eq</c> a list means <c>in</c>.</summary>
    public static LeafFilter Expand(LeafFilter leaf, Operand operand, BindingScope scope)
    {
        if (leaf.Op.IsPattern() || VariableCall.Read(leaf.Value, ValueType(operand.Type)) is not { } call)
        {
            return leaf;
        }

        var expansion = FieldVariableValue(call, operand, scope);
        return (leaf.Op, expansion) switch
        {
            (Op.Eq or Op.Ne, { IsArray: true } list) => leaf with { Op = leaf.Op is Op.Eq ? Op.In : Op.NotIn, Value = list },
            (Op.Between or Op.NotBetween or Op.Overlaps or Op.Within or Op.Intersects or Op.Near, { } value) => leaf with { Value = value },
            _ => leaf,
        };
    }

    /// <summary>
    /// A list's items, with each of the field's variables replaced by its values. A variable alone counts as a list of one.
    /// </summary>
    public static List<InputValue> Items(InputValue list, Operand operand, BindingScope scope)
    {
        var type = ValueType(operand.Type);
        var items = new List<InputValue>();

        // Each variable is expanded once, so that repeating its name cannot multiply a list past the limits.
        var expandedNames = new HashSet<string>(StringComparer.Ordinal);
        foreach (var item in VariableCall.Read(list, type) is null ? list.Items() : [list])
        {
            if (VariableCall.Read(item, type) is not { } call || FieldVariableValue(call, operand, scope) is not { } expansion)
            {
                items.Add(item);
            }
            else if (expandedNames.Add(VariableCall.Fold(call.Name)))
            {
                items.AddRange(expansion.IsArray ? expansion.Items() : [expansion]);
            }
        }

        return items;
    }

    /// <summary>The value of a variable that stands where one value of the type is needed.</summary>
    public static Value Resolve(VariableCall call, Operand operand, DataType type, BindingScope scope)
    {
        var now = scope.Now.InZone(scope.Zone);
        if (FieldVariableValue(call, operand, scope) is not { } expansion)
        {
            return ResolveBuiltIn(call, operand, type, now, scope.WeekStart);
        }

        if (expansion.IsArray)
        {
            throw expansion.Invalid($"The variable {ErrorText.Quote(call.Name)} is a list, and this needs one value. Use 'in' or 'eq'.");
        }

        return VariableCall.Read(expansion, type) is { } inner
            ? ResolveBuiltIn(inner, operand, type, now, scope.WeekStart)
            : ValueParser.Parse(expansion, type, now.Zone);
    }

    /// <summary>Rejects a field's own variable whose values are not valid for the field's type.</summary>
    public static void Check(Field field, FieldVariable variable, ZonedDateTime now)
    {
        var value = variable.Value;
        var type = ValueType(field.Type);
        if (type.Kind is FieldType.Geometry)
        {
            if (value.Has("point"))
            {
                Areas.CircleReader.Read(value);
            }
            else
            {
                Areas.GeoJsonReader.Read(value, type.Spatial?.KnownSystems);
            }

            return;
        }

        foreach (var item in value.IsArray ? value.Items().Where(item => !item.IsNull) : [value])
        {
            _ = VariableCall.Read(item, type) switch
            {
                null => ValueParser.Parse(item, type, now.Zone),
                var call when field.Variables.Any(other => call.Names(other.Name)) =>
                    throw item.Invalid("A field's variable cannot stand for another of its own. Write the values here."),
                var call => ResolveBuiltIn(call, new FieldOperand(field), type, now, IsoDayOfWeek.Monday),
            };
        }
    }

    private static Value ResolveBuiltIn(VariableCall call, Operand operand, DataType type, ZonedDateTime now, IsoDayOfWeek weekStart)
    {
        if (FindBuiltIn(call, DateVariable.For(type)) is { } builtIn)
        {
            return builtIn.Resolve(call, type, now, weekStart);
        }

        if (operand is JsonOperand { As.Kind: FieldType.Text } && FindBuiltIn(call, DateVariable.All) is { } inJson)
        {
            return inJson.ResolveAsText(call, now, weekStart);
        }

        var known = FieldVariablesOf(operand).Select(variable => variable.Name)
            .Concat(DateVariable.For(type).Select(candidate => candidate.Name));
        throw RequestException.Invalid(call.Path, FindBuiltIn(call, DateVariable.All) is { } date
            ? $"The variable '{date.Name}' is a date, which does not compare with {type.Name}. Use it on a date or timestamp field."
            : ErrorText.Unknown("variable", call.Name, known));
    }

    /// <summary>The canonical JSON for a variable in text form, or null if the operand has no such variable.</summary>
    private static JsonElement? ToCanonicalJson(InputValue value, Operand operand)
    {
        if (VariableCall.ReadTextForm(value) is not { } call)
        {
            return null;
        }

        var variable = FindFieldVariable(call, operand)?.Name ?? FindBuiltIn(call, DateVariable.For(ValueType(operand.Type)))?.Name;
        if (variable is null)
        {
            return null;
        }

        if (call.Args is not [var arg])
        {
            return JsonSerializer.SerializeToElement(new { variable });
        }

        object argument = long.TryParse(arg.AsString(), CultureInfo.InvariantCulture, out var count) ? count : arg.Json;
        return JsonSerializer.SerializeToElement(new { variable, args = new[] { argument } });
    }

    private static InputValue? FieldVariableValue(VariableCall call, Operand operand, BindingScope scope)
    {
        if (FindFieldVariable(call, operand) is not { } variable)
        {
            return null;
        }

        call.RequireArgs(variable.Name, 0);
        if (variable.Compute is null)
        {
            return variable.Value with { Path = call.Path };
        }

        if (scope.AppVariables is not { } appVariables)
        {
            throw RequestException.Invalid(call.Path, $"Only a request can use the variable '{variable.Name}'. Write a value here.");
        }

        return appVariables.ValueOf(variable, call, scope.Now.InZone(scope.Zone));
    }

    private static FieldVariable? FindFieldVariable(VariableCall call, Operand operand) =>
        FieldVariablesOf(operand).FirstOrDefault(variable => call.Names(variable.Name));

    private static DateVariable? FindBuiltIn(VariableCall call, IReadOnlyList<DateVariable> candidates) =>
        candidates.FirstOrDefault(builtIn => call.Names(builtIn.Name) || builtIn.Aliases.Any(call.Names));

    private static IReadOnlyList<FieldVariable> FieldVariablesOf(Operand operand) => operand switch
    {
        FieldOperand { Field.Variables: var variables } => variables,
        ElementOperand { Array: var array } => FieldVariablesOf(array),
        JsonOperand { Json: var json } => FieldVariablesOf(json),
        _ => [],
    };

    private static DataType ValueType(DataType type) => type.Element ?? type;
}
