using System.Data.Common;
using System.Net;
using System.Net.NetworkInformation;
using System.Reflection;
using System.Text.Json;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Extending;
using GridApi.Core.Grids;
using GridApi.EntityFrameworkCore.Mapping;
using GridApi.EntityFrameworkCore.Members;
using GridApi.Postgres.Editing;
using GridApi.Postgres.Execution;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace GridApi.EntityFrameworkCore.Editing;

/// <summary>A member's new value.</summary>
internal sealed record ModelValue(Member Member, object? Value);

/// <summary>Has PostgreSQL parse an edit's values and the context's Npgsql read them, which works for every type of the model.</summary>
internal sealed class ModelValues(Grid grid, MappedGrid mapped, EditSql sql, Session session, AppJson json)
{
    private static readonly MethodInfo GetFieldValue = typeof(DbDataReader).GetMethod(nameof(DbDataReader.GetFieldValue))!;

    /// <summary>The new values, and the primary key of the row that is changed.</summary>
    public async Task<(List<ModelValue> Values, List<object> Identity)> ReadAsync(RowWrite write)
    {
        await using var reader = await session.QueryAsync(sql.ReadValues(write, mapped.Table.Query!.IdentityColumns));
        await reader.ReadAsync(session.Cancellation);
        var values = write.Cells
            .Select((cell, index) => ReadInput(reader, index, mapped.CellOf(cell.Field), write.Change.PathOf(cell.Field)))
            .ToList();
        var identity = write.Change.Key is null
            ? []
            : mapped.Identity.Select((cell, index) => ReadStored(reader, values.Count + index, cell)!);
        return (values, [.. identity]);
    }

    /// <summary>Throws for the first cell of the stored row that its member cannot hold. EF Core's own exception names no cell.</summary>
    public async Task RequireReadableAsync(RowWrite write)
    {
        var cells = mapped.Cells.FindAll(cell => cell.Member.Property is not null);
        var columns = cells.Select(cell => cell.Column.Name);
        await using var reader = await session.QueryAsync(sql.ReadValues(write with { Cells = [] }, columns));
        await reader.ReadAsync(session.Cancellation);
        foreach (var (ordinal, cell) in cells.Index())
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
        catch (Exception failure) when (ModelMismatch.IsCausedByRow(failure))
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
            RequireBindable(value, cell);
        }
        catch (Exception failure) when (failure is not DbException)
        {
            // The member's type may be narrower than its column's.
            throw ModelMismatch.IsTypeMismatch(failure)
                ? Mismatch(cell, failure)
                : EditErrors.At(ErrorCode.InvalidRow, path, ValueConversion.MessageOf(failure) ?? EditErrors.CannotHold);
        }

        // Only the entity's own members are checked here. Nulls in an owned or complex part may set that whole part to null.
        if (value is null && cell.Member.Steps is [IProperty { IsNullable: false }])
        {
            throw EditErrors.At(ErrorCode.InvalidRow, path, AssignmentValidator.NeedsValue);
        }
        if (value is Enum && !value.GetType().IsDefined(typeof(FlagsAttribute), inherit: false) && !Enum.IsDefined(value.GetType(), value))
        {
            throw EditErrors.At(ErrorCode.InvalidRow, path, EditErrors.CannotHold);
        }
        return new(cell.Member, value);
    }

    /// <summary>Passes a value that was made from its stored form through the application's JSON, whose converter may guard it.</summary>
    private void RequireBindable(object? value, MappedCell cell)
    {
        var hasConverter = cell.Member.Json?.CustomConverter is not null || cell.Member.Property!.GetValueConverter() is not null;
        var mayBeAppType = value is not (null or Enum or IPAddress or PhysicalAddress);
        if (!hasConverter || !mayBeAppType || cell.Column.Type.Conversion is not (null or WrapperConversion))
        {
            return;
        }

        try
        {
            var options = json.OptionsFor(cell.Member);
            JsonSerializer.SerializeToElement(value, cell.Member.Value.Type, options).Deserialize(cell.Member.Value.Type, options);
        }
        catch (Exception failure) when (failure is NotSupportedException or NotImplementedException
            || (failure is InvalidOperationException && AppCode.IsCausedByValue(failure)))
        {
            // JSON cannot construct this type at all, so there is nothing to check.
        }
    }

    private static object? Read(DbDataReader reader, int ordinal, MappedCell cell)
    {
        var property = cell.Member.Property!;
        var converter = cell.Column.Type.Is("bool") && cell.Suffix.Length > 0 ? null : property.GetRelationalTypeMapping().Converter;
        var type = ModelTypes.WithoutNullable(converter?.ProviderClrType ?? property.ClrType);
        var stored = GetFieldValue.MakeGenericMethod(type).Invoke(reader, BindingFlags.DoNotWrapExceptions, null, [ordinal], null);
        return converter is null ? stored : converter.ConvertFromProvider(stored);
    }
}
