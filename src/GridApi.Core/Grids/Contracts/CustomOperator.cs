using System.Text.RegularExpressions;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;
using GridApi.Core.Values;

namespace GridApi.Core.Grids.Contracts;

/// <summary>A filter operator that the application has added.</summary>
internal abstract record CustomOperator(string Name, FieldTypes Types)
{
    public virtual bool TakesValue => true;

    /// <summary>The filter node that replaces a leaf with this operator.</summary>
    public virtual Filter? Read(LeafFilter leaf, DialectContext context) => leaf;
}

/// <summary>An operator defined by an SQL predicate, with <c>{column}</c> and perhaps <c>{value}</c> or <c>{value:type}</c>.</summary>
internal sealed partial record SqlOperator : CustomOperator
{
    public const string Column = "{column}";

    private readonly string sql;

    public SqlOperator(string name, string sql, FieldTypes types) : base(name, types)
    {
        // A plain {value} gives an empty type name.
        var typeNames = ValueMark().Matches(sql).Select(mark => mark.Groups["type"].Value).Distinct().ToList();
        this.sql = sql;
        TakesValue = typeNames.Count > 0;
        ValueType = typeNames is [{ Length: > 0 } type] ? FieldTypes.Scalar(type) : null;
        if (!sql.Contains(Column, StringComparison.Ordinal) || typeNames.Count > 1)
        {
            throw new ArgumentException($"The SQL of '{name}' needs {Column}, and one spelling of {{value}} or {{value:type}} at most.");
        }

        FieldType[] compound = [FieldType.Array, FieldType.Range, FieldType.Geometry];
        if (typeNames is [""] && compound.Any(kind => types.Include(new(kind, ""))))
        {
            throw new ArgumentException($"The value of '{name}' cannot be an array, a range or a shape. Give it a type: {{value:text}}.");
        }
    }

    public override bool TakesValue { get; }

    /// <summary>The type that the SQL names for the value, or null where the value has the field's type.</summary>
    public DataType? ValueType { get; }

    // The SQL with its placeholders filled in. The value goes in first, since a column's name could itself contain "{value}".
    public string ToSql(string column, string? parameter) =>
        ValueMark().Replace(sql, _ => $"({parameter})").Replace(Column, $"({column})", StringComparison.Ordinal);

    [GeneratedRegex(@"\{value(:(?<type>\w+))?\}")]
    private static partial Regex ValueMark();
}

/// <summary>The cell is not null, and the operator's SQL is true of it.</summary>
internal sealed record SqlPredicate(FieldOperand Operand, SqlOperator Operator, Literal? Value) : Condition;
