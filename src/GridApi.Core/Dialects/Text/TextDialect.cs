using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects.Text;

/// <summary>The text form, for people and URLs: <c>(name = 'John' OR name SW 'Ma') AND age BT 20 - 40</c>.</summary>
internal sealed class TextDialect : IDialect
{
    public string Name => "text";

    public bool Matches(InputValue filter, DialectContext context) => filter.IsString;

    public Filter? Read(InputValue filter, DialectContext context)
    {
        using var text = new PooledText(filter);
        return new TextParser(new(text.Memory, filter.Path, context.Grid.Limits), context, context.Grid.Limits).ReadAll();
    }
}
