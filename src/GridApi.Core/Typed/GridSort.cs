using System.Linq.Expressions;
using GridApi.Core.Composing;

namespace GridApi;

/// <summary>One step of a sort.</summary>
/// <param name="Field">A field or a path.</param>
/// <param name="Descending">Whether the greatest comes first.</param>
public sealed record GridSort(string Field, bool Descending = false)
{
    /// <summary>Sorts by a member of the row type, as in <c>GridSort.By&lt;Order&gt;(o => o.Total, descending: true)</c>.</summary>
    public static GridSort By<TRow>(Expression<Func<TRow, object?>> member, bool descending = false) =>
        new(MemberNames.Of(member), descending);
}
