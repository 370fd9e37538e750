using FluentValidation;
using FluentValidation.Results;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.EntityFrameworkCore.Mapping;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.EntityFrameworkCore.Editing;

/// <summary>Runs the application's validators on a changed entity, and puts their messages beside the cells.</summary>
internal sealed class EntityValidation(Grid grid, MappedGrid mapped, Change change, IServiceProvider services)
{
    /// <summary>Runs the validators of the entity's own type and of its base types, and throws if any fails.</summary>
    public async Task RequireValidAsync(object entity, CancellationToken ct)
    {
        var failures = new List<ValidationFailure>();
        for (var type = entity.GetType(); type is not null && type != typeof(object); type = type.BaseType)
        {
            foreach (var validator in services.GetServices(typeof(IValidator<>).MakeGenericType(type)))
            {
                failures.AddRange((await ((IValidator)validator!).ValidateAsync(new ValidationContext<object>(entity), ct)).Errors);
            }
        }

        if (failures.Count > 0)
        {
            throw Error(failures);
        }
    }

    public RequestException Error(IEnumerable<ValidationFailure> failures) =>
        RequestException.Of(ErrorCode.InvalidRow, [.. failures.Select(ErrorOf).Distinct()]);

    private ValidationError ErrorOf(ValidationFailure failure)
    {
        var path = (failure.PropertyName ?? "").Split('[')[0];
        var fields = grid.Fields.Where(field => field.Column is not null).Select(field => (Field: field, mapped.CellOf(field).Member.Path));
        if (fields.FirstOrDefault(each => each.Path == path).Field is { } shown)
        {
            return new(change.PathOf(shown).ToString(), failure.ErrorMessage);
        }
        // A message about a member that the caller cannot see is withheld, since it may quote that member's value.
        var isVisible = path.Length == 0 || fields.Any(each => Building.GridDefinition.Covers(path, each.Path));
        var message = isVisible ? failure.ErrorMessage : "A rule about something that this grid does not show refuses the row.";
        return new(change.Path.ToString(), message);
    }
}
