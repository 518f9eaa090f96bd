// Printing lives here, so a program that prints cannot run without ghul-runtime.dll.
namespace IO
{
    public static class Std
    {
        public static void write_line(object value) => Console.WriteLine(value);
    }
}

namespace Ghul
{
    public static class Ranges
    {
        public static IEnumerable<int> Exclusive(int from, int to) => Enumerable.Range(from, Math.Max(0, to - from));

        public static IEnumerable<int> Inclusive(int from, int to) => Exclusive(from, to + 1);
    }
}
