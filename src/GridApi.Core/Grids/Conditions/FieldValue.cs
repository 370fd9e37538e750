using GridApi.Core.Errors;
using GridApi.Core.Values;

namespace GridApi.Core.Grids.Conditions;

/// <summary>Another field of the same row, used as a comparison's value.</summary>
internal sealed record FieldValue(Operand Operand, InputPath Origin) : Value;
