using System.Data.Common;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Mapping;
using DataAnnotations = System.ComponentModel.DataAnnotations;

namespace GridApi.EntityFrameworkCore.Editing;

/// <summary>A rule of the application that an entity breaks. The path is the member's in C#, and is empty for the whole entity.</summary>
internal sealed record BrokenRule(string Path, string Message);

/// <summary>Turns the application's rejections of one change into a 422, with each message beside its cell.</summary>
internal sealed class EntityErrors(Grid grid, MappedGrid mapped, Change change)
{
    private const string RejectedMessage = "The application refuses a row with these values.";

    private readonly List<(Field Field, string Path)> fields =
        [.. grid.Fields.Where(field => field.Column is not null).Select(field => (field, mapped.CellOf(field).Member.Path))];

    /// <summary>Whether the caller may write the member with this path.</summary>
    public bool IsWritable(string path) => fields.Exists(entry => entry.Path == path
        && grid.Editing!.Fields.GetValueOrDefault(entry.Field.Name) is { } rules
        && (change.Action is ChangeAction.Insert ? rules.CanInsert : rules.CanUpdate));

    public RequestException At(string path, string message) => Of([new(path, message)]);

    public RequestException Of(IEnumerable<BrokenRule> rules) =>
        RequestException.Of(ErrorCode.InvalidRow, [.. rules.Select(ErrorOf).Distinct()]);

    /// <summary>The error for an exception whose message is meant for callers, or null for any other.</summary>
    /// <param name="failure">What the application's code threw.</param>
    /// <param name="path">The member at fault, unless the exception names one.</param>
    public RequestException? OfRejection(Exception failure, string path = "") => failure switch
    {
        FluentValidation.ValidationException error when error.Errors.Any() =>
            Of(error.Errors.Select(broken => new BrokenRule(broken.PropertyName ?? "", broken.ErrorMessage))),
        DataAnnotations.ValidationException error => At(error.ValidationResult.MemberNames.FirstOrDefault() ?? path, error.Message),
        GridRefusalException error => At(fields.Find(entry => entry.Field.Name == error.Field).Path ?? path, error.Message),
        _ when mapped.Query.Grid.RejectionTypes.Exists(type => type.IsInstanceOfType(failure)) => At(path, failure.Message),
        _ => null,
    };

    /// <summary>Runs a constructor or a setter with the edit's values. Any exception from it becomes a validation error.</summary>
    public T Guard<T>(Func<T> appCode, IReadOnlyList<ModelValue> values)
    {
        try
        {
            return appCode();
        }
        catch (Exception failure) when (failure is not (DbException or OperationCanceledException or OutOfMemoryException))
        {
            // Any other message is withheld, since it may quote a member that the caller cannot see.
            var path = PathNamedBy(failure) ?? (values is [var only] ? only.Member.Path : "");
            var isMissing = failure is ArgumentNullException && !values.Any(value => value.Member.Path == path && value.Value is not null);
            var message = isMissing ? AssignmentValidator.NeedsValue : EditErrors.CannotHold;
            throw OfRejection(failure, path) ?? At(path, path.Length == 0 ? RejectedMessage : message);
        }
    }

    public void Guard(Action appCode, IReadOnlyList<ModelValue> values) => Guard(
        () =>
        {
            appCode();
            return true;
        },
        values);

    /// <summary>
    /// The path of the one field that is named like an <see cref="ArgumentException"/>'s parameter, or null. A setter's parameter is
    /// always "value", which names no field.
    /// </summary>
    private string? PathNamedBy(Exception failure) =>
        failure is ArgumentException { ParamName: { } name and not "value" }
        && fields.FindAll(entry => entry.Path.Split('.')[^1].Equals(name, StringComparison.OrdinalIgnoreCase)) is [var named]
            ? named.Path
            : null;

    private ValidationError ErrorOf(BrokenRule rule)
    {
        var path = rule.Path.Split('[')[0];
        if (fields.Find(entry => entry.Path == path).Field is { } shown)
        {
            return new(change.PathOf(shown).ToString(), rule.Message);
        }

        // A message about a member that the caller cannot see is withheld, since it may quote that member's value.
        var isVisible = path.Length == 0 || fields.Exists(entry => GridDefinition.Covers(path, entry.Path));
        var message = isVisible ? rule.Message : "A rule about something that this grid does not show refuses the row.";
        return new(change.Path.ToString(), message);
    }
}
