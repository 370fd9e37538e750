using System.Data.Common;
using System.Linq.Expressions;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.EntityFrameworkCore.Mapping;
using GridApi.EntityFrameworkCore.Querying;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microsoft.EntityFrameworkCore.Storage;

namespace GridApi.EntityFrameworkCore.Paging;

/// <summary>Writes the expressions that read a grid's cells as the model's values, through EF Core's own type mappings.</summary>
internal sealed class CellReaders(MappedGrid mapped, DbContext context)
{
    private readonly SelectExpression tree = QueryTree.Of(mapped.Query, mapped.Query.On(context), context);

    public ParameterExpression Reader { get; } = Expression.Parameter(typeof(DbDataReader), "reader");

    /// <summary>Reads the member at a C# path, where the fields are the reader's columns. Null if that cannot be done.</summary>
    public Expression? Read(IReadOnlyList<Field> fields, string path, Type type)
    {
        var ordinal = fields.ToList().FindIndex(field => mapped.CellOf(field).Member.Path == path);
        if (ordinal < 0 || ReadValue(mapped.CellOf(fields[ordinal]), Expression.Constant(ordinal)) is not { } value)
        {
            return null;
        }

        try
        {
            var isNull = Expression.Call(Reader, nameof(DbDataReader.IsDBNull), null, Expression.Constant(ordinal));
            var typed = Expression.Convert(value, type);
            return type.IsValueType && Nullable.GetUnderlyingType(type) is null
                ? typed
                : Expression.Condition(isNull, Expression.Default(type), typed);
        }
        catch (InvalidOperationException)
        {
            // The query casts the value in a way that only SQL can.
            return null;
        }
    }

    private Expression? ReadValue(MappedCell cell, Expression ordinal)
    {
        if (cell.Suffix.Length > 0)
        {
            return cell.Column.Type.Kind switch
            {
                FieldType.Boolean => Expression.Call(Reader, nameof(DbDataReader.GetBoolean), null, ordinal),
                FieldType.Integer => Expression.Call(Reader, nameof(DbDataReader.GetInt64), null, ordinal),
                _ => null,
            };
        }

        RelationalTypeMapping mapping = tree.CellOf(mapped.Cells.IndexOf(cell)).TypeMapping!;
        var method = mapping.GetDataReaderMethod();
        var stored = mapping.CustomizeDataReaderExpression(
            Expression.Call(Expression.Convert(Reader, method.DeclaringType!), method, ordinal));
        return mapping.Converter switch
        {
            null => stored,
            { ConvertsNulls: true } => null,
            { ConvertFromProviderExpression: var convert } =>
                Expression.Invoke(convert, Expression.Convert(stored, convert.Parameters[0].Type)),
        };
    }
}
