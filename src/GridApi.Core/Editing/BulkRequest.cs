using GridApi.Core.Errors;
using GridApi.Core.Input;

namespace GridApi.Core.Editing;

/// <summary>An update or a delete of every row that a query matches.</summary>
/// <param name="Change">What is done to each row. It has no key.</param>
/// <param name="Expect">How many rows the user was shown. Null only in a dry run.</param>
/// <param name="AllowsAll">Whether the caller has confirmed that no filter narrows the rows.</param>
/// <param name="IsDryRun">Whether the write is rolled back.</param>
internal sealed record BulkRequest(Change Change, long? Expect, bool AllowsAll, bool IsDryRun)
{
    /// <summary>Throws unless that number of matching rows is within the limit, and is what the caller expects.</summary>
    public void RequireCount(long count, Limits limits)
    {
        if (count > limits.BulkRows)
        {
            throw RequestException.Limit(InputPath.Root, CountLimit.BulkRows.TooMany(limits));
        }

        if (Expect is { } expected && count != expected)
        {
            var message = FormattableString.Invariant(
                $"The number of matching rows is {count:N0}, not {expected:N0}, so nothing was saved. Look at the rows again.");
            throw new RequestException(ErrorCode.Conflict, message) { Count = count };
        }
    }
}
