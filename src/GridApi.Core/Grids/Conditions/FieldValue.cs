using GridApi.Core.Errors;
using GridApi.Core.Values;

namespace GridApi.Core.Grids.Conditions;

internal sealed record FieldValue(Operand Operand, InputPath Origin) : Value;
