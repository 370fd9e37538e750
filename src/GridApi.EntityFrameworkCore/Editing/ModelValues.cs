using System.Data.Common;
using System.Reflection;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Validation;
using GridApi.EntityFrameworkCore.Mapping;
using GridApi.Postgres.Editing;
using GridApi.Postgres.Execution;
using Microsoft.EntityFrameworkCore;

namespace GridApi.EntityFrameworkCore.Editing;

/// <summary>A member's new value, and where it was sent.</summary>
internal sealed record ModelValue(Member Member, object? Value, Place Place);

/// <summary>Has PostgreSQL parse an edit's values and the context's Npgsql read them, which works for every type of the model.</summary>
internal static class ModelValues
{
    private static readonly MethodInfo GetFieldValue = typeof(DbDataReader).GetMethod(nameof(DbDataReader.GetFieldValue))!;

    /// <summary>The new values, and the primary key of the row that is changed.</summary>
    public static async Task<(List<ModelValue> Values, List<object> Identity)> ReadAsync(
        RowWrite write, MappedGrid mapped, EditSql sql, Session session)
    {
        await using var reader = await session.QueryAsync(sql.ReadValues(write, mapped.Table.Query!.Identity));
        await reader.ReadAsync(session.Cancellation);
        var values = write.Cells.Select((cell, at) => ReadSent(reader, at, mapped.CellOf(cell.Field), write.Change.PlaceOf(cell.Field)));
        var identity = write.Change.Key is null ? [] : mapped.Identity.Select((cell, at) => Read(reader, write.Cells.Count + at, cell)!);
        return ([.. values], [.. identity]);
    }

    private static ModelValue ReadSent(DbDataReader reader, int ordinal, MappedCell cell, Place place)
    {
        object? value;
        try
        {
            value = reader.IsDBNull(ordinal) ? null : Read(reader, ordinal, cell);
        }
        catch (Exception failure) when (failure is not DbException)
        {
            // The member's type may be narrower than its column's.
            throw EditRefusals.At(ErrorCode.InvalidRow, place, EditRefusals.CannotHold);
        }

        return value is null && !cell.Member.Property!.IsNullable
                ? throw EditRefusals.At(ErrorCode.InvalidRow, place, AssignmentValidator.NeedsValue)
            : value is Enum && cell.Column.Type.Labels.Count > 0 && !Enum.IsDefined(value.GetType(), value)
                ? throw EditRefusals.At(ErrorCode.InvalidRow, place, EditRefusals.CannotHold)
            : new(cell.Member, value, place);
    }

    private static object? Read(DbDataReader reader, int ordinal, MappedCell cell)
    {
        var property = cell.Member.Property!;
        var converter = cell.Column.Type.Is("bool") && cell.Suffix.Length > 0 ? null : property.GetRelationalTypeMapping().Converter;
        var type = ModelTypes.Bare(converter?.ProviderClrType ?? property.ClrType);
        var stored = GetFieldValue.MakeGenericMethod(type).Invoke(reader, BindingFlags.DoNotWrapExceptions, null, [ordinal], null);
        return converter is null ? stored : converter.ConvertFromProvider(stored);
    }
}
