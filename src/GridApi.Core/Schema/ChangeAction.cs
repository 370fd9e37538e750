namespace GridApi.Core.Schema;

internal enum ChangeAction { Insert, Update, Delete }
