using GridApi.Core.Schema;

namespace GridApi.Core.Grids.Conditions;

/// <summary>Something that has a value in each row.</summary>
internal abstract record Operand(DataType Type, bool IsNullable, Collation? Collation);

internal sealed record FieldOperand(Field Field) : Operand(Field.Type, Field.IsNullable, Field.Collation)
{
    /// <summary>The joins that lead to the row that holds the cell, or null for the grid's own row.</summary>
    public Join? Join => Field.Path?.Join;
}

/// <summary>JSON as a number, a boolean, a text or an array. It is null where the JSON is of another kind.</summary>
internal sealed record JsonOperand(Operand Json, DataType As) : Operand(As, true, null);

/// <summary>Each element of an array, inside an <see cref="ElementPredicate"/>.</summary>
internal sealed record ElementOperand(Operand Array) : Operand(Array.Type.Element!, true, Array.Collation);

/// <summary>A timestamp converted to a local date or time in a time zone, so that it compares with a field of that type.</summary>
internal sealed record LocalOperand(Operand Timestamp, DataType Local, string Zone) : Operand(Local, Timestamp.IsNullable, null);
