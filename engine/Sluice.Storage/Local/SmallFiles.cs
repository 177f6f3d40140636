using System.Text;

namespace Sluice.Storage.Local;

/// <summary>Writes the small files of which every task has several.</summary>
public static class SmallFiles
{
    /// <summary>
    /// Like <see cref="File.WriteAllText(string, string)"/>, but truncates only a file that has something to lose. Ext4 takes a
    /// truncation for the replacing of valuable data, and sends the file to the disk as soon as it is closed.
    /// </summary>
    public static void Write(StorePath path, string text)
    {
        var content = Encoding.UTF8.GetBytes(text);
        using var file = File.OpenHandle(path.Path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
        RandomAccess.Write(file, content, fileOffset: 0);
        if (RandomAccess.GetLength(file) > content.Length)
        {
            RandomAccess.SetLength(file, content.Length);
        }
    }
}
