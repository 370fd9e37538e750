using System.Linq.Expressions;

namespace GridApi.EntityFrameworkCore;

public sealed partial class GridBuilder<TRow>
{
    /// <summary>Chooses the member that names a row to people, as the label of the foreign keys to it. It is otherwise guessed.</summary>
    /// <param name="member">A text, a number or a date that the grid shows.</param>
    public GridBuilder<TRow> Display(Expression<Func<TRow, object?>> member)
    {
        grid.Display = PathOf(member);
        return this;
    }

    /// <summary>Serves the rows as a tree, whose nodes show a member in place of their key.</summary>
    /// <param name="parentKey">The member that holds the parent's key.</param>
    /// <param name="label">The member that names a node.</param>
    public GridBuilder<TRow> Tree(Expression<Func<TRow, object?>> parentKey, Expression<Func<TRow, object?>> label)
    {
        grid.TreeLabel = PathOf(label);
        return Tree(parentKey);
    }
}
