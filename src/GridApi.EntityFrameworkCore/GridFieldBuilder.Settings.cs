using System.Diagnostics.CodeAnalysis;

namespace GridApi.EntityFrameworkCore;

public sealed partial class GridFieldBuilder
{
    /// <summary>Serves a converted member as its column holds it, with all of that type's operators, sorts and aggregates.</summary>
    public GridFieldBuilder AsStored() => Set(() => field.IsStored = true);

    /// <summary>Sets the heading above a group of columns that the grid's description suggests.</summary>
    /// <param name="group">The heading.</param>
    public GridFieldBuilder Group(string group) => Set(() => field.Group = group);

    /// <summary>Makes the text operators and search ignore accents.</summary>
    public GridFieldBuilder IgnoreAccents() => Set(() => field.IgnoresAccents = true);

    /// <summary>Sorts by another collation than the column's.</summary>
    /// <param name="name">Such as <c>und-x-icu</c> or <c>C</c>.</param>
    public GridFieldBuilder Collation(string name) => Set(() => field.Collation = name);

    /// <summary>Sets the language of full-text search, where no index or generated column tells it.</summary>
    /// <param name="name">A text search configuration, such as <c>english</c>.</param>
    public GridFieldBuilder TextSearchConfig(string name) => Set(() => field.TextSearchConfig = name);

    /// <summary>Adds a value for a filter editor to offer.</summary>
    /// <param name="value">A value of the field.</param>
    /// <param name="label">Its caption, or null to show the value.</param>
    public GridFieldBuilder Option(object value, string? label = null) => Set(() => (field.Options ??= []).Add((value, label)));

    /// <summary>Adds a name for values, which a filter on this field sends as <c>{"variable": "name"}</c>.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="value">One value or a list.</param>
    public GridFieldBuilder Variable(string name, object value) => Set(() => field.Variables[name] = value);

    /// <summary>Lets the cell be changed only in the rows that match a filter.</summary>
    /// <param name="filter">Over the grid's fields.</param>
    public GridFieldBuilder EditableWhen(GridFilter filter)
    {
        ArgumentNullException.ThrowIfNull(filter);
        return Set(() => field.EditableWhen = GridFilter.AllOf(field.EditableWhen, filter));
    }

    /// <summary>Rejects a new value that is null or blank. Like the other rules, it is in the grid's description for editors.</summary>
    public GridFieldBuilder Required() => Set(() => field.Rules["required"] = true);

    /// <summary>Rejects a new value below a bound.</summary>
    /// <param name="value">A number, a date or a time.</param>
    public GridFieldBuilder Min(IComparable value) => Set(() => field.Rules["min"] = value);

    /// <summary>Rejects a new value above a bound.</summary>
    /// <param name="value">A number, a date or a time.</param>
    public GridFieldBuilder Max(IComparable value) => Set(() => field.Rules["max"] = value);

    /// <summary>Rejects a longer text or array.</summary>
    /// <param name="length">In characters or items.</param>
    public GridFieldBuilder MaxLength(int length) => Set(() => field.Rules["maxLength"] = length);

    /// <summary>Rejects a text that does not match as a whole.</summary>
    /// <param name="pattern">A regular expression without lookarounds or backreferences.</param>
    public GridFieldBuilder Pattern([StringSyntax(StringSyntaxAttribute.Regex)] string pattern) =>
        Set(() => field.Rules["pattern"] = pattern);
}
