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

/// <summary>A member's new value, and where it was sent.</summary>
internal sealed record ModelValue(Member Member, object? Value, Place Place);

/// <summary>Has PostgreSQL parse an edit's values and the context's Npgsql read them, which works for every type of the model.</summary>
internal sealed class ModelValues(Grid grid, MappedGrid mapped, EditSql sql, Session session)
{
    private static readonly MethodInfo GetFieldValue = typeof(DbDataReader).GetMethod(nameof(DbDataReader.GetFieldValue))!;

    /// <summary>The new values, and the primary key of the row that is changed.</summary>
    public async Task<(List<ModelValue> Values, List<object> Identity)> ReadAsync(RowWrite write)
    {
        await using var reader = await session.QueryAsync(sql.ReadValues(write, mapped.Table.Query!.Identity));
        await reader.ReadAsync(session.Cancellation);
        var values = write.Cells.Select((cell, at) => ReadSent(reader, at, mapped.CellOf(cell.Field), write.Change.PlaceOf(cell.Field)))
            .ToList();
        var identity = write.Change.Key is null ? [] : mapped.Identity.Select((cell, at) => ReadStored(reader, values.Count + at, cell)!);
        return (values, [.. identity]);
    }

    /// <summary>Refuses at the first of the row's cells that its member cannot take. EF Core's own failure names none.</summary>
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
        catch (Exception failure) when (ModelMisfit.IsOfRow(failure))
        {
            throw Misfit(cell, failure);
        }
    }

    private RequestException Misfit(MappedCell cell, Exception failure) =>
        ModelMisfit.Refusal(grid, grid.Fields.FirstOrDefault(field => field.Column == cell.Column.Name), failure);

    private ModelValue ReadSent(DbDataReader reader, int ordinal, MappedCell cell, Place place)
    {
        object? value;
        try
        {
            value = reader.IsDBNull(ordinal) ? null : Read(reader, ordinal, cell);
        }
        catch (Exception failure) when (failure is not DbException)
        {
            // The member's type may be narrower than its column's.
            throw ModelMisfit.IsOfType(failure)
                ? Misfit(cell, failure)
                : EditRefusals.At(ErrorCode.InvalidRow, place, EditRefusals.CannotHold);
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
