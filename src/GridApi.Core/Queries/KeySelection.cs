using GridApi.Core.Input;

namespace GridApi.Core.Queries;

/// <summary>The rows that a user has ticked, as a list of their keys, or all rows but those.</summary>
internal sealed record KeySelection(InputValue Keys, bool IsExcept, int KeyFields)
{
    /// <summary>How many values count towards <c>listValues</c>: one for each part of each key.</summary>
    public long Values => (long)Keys.Json.GetArrayLength() * KeyFields;

    public static KeySelection? Read(InputValue keys, InputValue exceptKeys, int keyFields)
    {
        if (!keys.IsNull && !exceptKeys.IsNull)
        {
            throw exceptKeys.Invalid("'exceptKeys' does not go with 'keys'. Send one of them.");
        }

        var list = keys.IsNull ? exceptKeys : keys;
        if (list.IsNull)
        {
            return null;
        }

        if (!list.IsArray)
        {
            throw list.Expected("a list of keys, such as [1, 2]");
        }

        return new(list, IsExcept: keys.IsNull, keyFields);
    }
}
