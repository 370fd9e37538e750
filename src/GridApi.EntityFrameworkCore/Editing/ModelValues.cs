using System.Data.Common;
using System.Reflection;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.EntityFrameworkCore.Mapping;
using GridApi.EntityFrameworkCore.Members;
using GridApi.Postgres.Editing;
using GridApi.Postgres.Execution;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace GridApi.EntityFrameworkCore.Editing;

/// <summary>A member's new value, and its path in the request.</summary>
internal sealed record ModelValue(Member Member, object? Value, InputPath Path);

/// <summary>Has PostgreSQL parse an edit's values and the context's Npgsql read them, which works for every type of the model.</summary>
internal sealed class ModelValues(Grid grid, MappedGrid mapped, EditSql sql, Session session)
{
    private static readonly MethodInfo GetFieldValue = typeof(DbDataReader).GetMethod(nameof(DbDataReader.GetFieldValue))!;

    /// <summary>The new values, and the primary key of the row that is changed.</summary>
    public async Task<(List<ModelValue> Values, List<object> Identity)> ReadAsync(RowWrite write)
    {
        await using var reader = await session.QueryAsync(sql.ReadValues(write, mapped.Table.Query!.Identity));
        await reader.ReadAsync(session.Cancellation);
        var values = write.Cells.Select((cell, at) => ReadInput(reader, at, mapped.CellOf(cell.Field), write.Change.PathOf(cell.Field)))
            .ToList();
        var identity = write.Change.Key is null ? [] : mapped.Identity.Select((cell, at) => ReadStored(reader, values.Count + at, cell)!);
        return (values, [.. identity]);
    }

    /// <summary>Throws for the first cell of the stored row that its member cannot hold. EF Core's own exception names no cell.</summary>
    public async Task RequireReadableAsync(RowWrite write)
    {
        var columns = mapped.Cells.Select(cell => cell.Column.Name);
        await using var reader = await session.QueryAsync(sql.ReadValues(write with { Cells = [] }, columns));
        await reader.ReadAsync(session.Cancellation);
        foreach (var (ordinal, cell) in mapped.Cells.Index())
        {
            // The members of an absent owned part are null too.
            if (!reader.IsDBNull(ordinal) || cell.Member.Steps is [IProperty { IsNullable: false }])
            {
                ReadStored(reader, ordinal, cell);
            }
        }
    }

    private object? ReadStored(DbDataReader reader, int ordinal, MappedCell cell)
    {
        try
        {
            return Read(reader, ordinal, cell);
        }
        catch (Exception failure) when (ModelMismatch.IsOfRow(failure))
        {
            throw Mismatch(cell, failure);
        }
    }

    private RequestException Mismatch(MappedCell cell, Exception failure) =>
        ModelMismatch.Error(grid, grid.Fields.FirstOrDefault(field => field.Column == cell.Column.Name), failure);

    private ModelValue ReadInput(DbDataReader reader, int ordinal, MappedCell cell, InputPath path)
    {
        object? value;
        try
        {
            value = reader.IsDBNull(ordinal) ? null : Read(reader, ordinal, cell);
        }
        catch (Exception failure) when (failure is not DbException)
        {
            // The member's type may be narrower than its column's.
            throw ModelMismatch.IsOfType(failure)
                ? Mismatch(cell, failure)
                : EditErrors.At(ErrorCode.InvalidRow, path, EditErrors.CannotHold);
        }

        if (value is null && !cell.Member.Property!.IsNullable)
        {
            throw EditErrors.At(ErrorCode.InvalidRow, path, AssignmentValidator.NeedsValue);
        }
        if (value is Enum && cell.Column.Type.Labels.Count > 0 && !Enum.IsDefined(value.GetType(), value))
        {
            throw EditErrors.At(ErrorCode.InvalidRow, path, EditErrors.CannotHold);
        }
        return new(cell.Member, value, path);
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
