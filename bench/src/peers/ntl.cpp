// Runs one job in NTL. Lists are in NTL's own text form, such as [1 2 3].

#include <NTL/ZZX.h>
#include <NTL/lzz_pX.h>

#include <functional>
#include <sstream>
#include <string>

using namespace NTL;

static std::function<void()> work;
static std::function<void(std::ostream &)> print;

template <class Poly> static bool prepare(const std::string &operation, std::istream &inputs) {
    static Poly f, g, result;
    inputs >> f;
    if (inputs.peek() == '[') inputs >> g;
    print = [](std::ostream &out) { out << result; };
    if (operation == "Product") work = [] { mul(result, f, g); };
    if (operation == "Gcd") work = [] { GCD(result, f, g); };
    return bool(work);
}

extern "C" bool ntl_prepare(const char *operation, unsigned long modulus, const char *text) {
    std::istringstream inputs(text);
    if (modulus == 0) return prepare<ZZX>(operation, inputs);
    if (modulus % (1 << 23) == 1) {
        zz_p::UserFFTInit(modulus);
    } else {
        zz_p::init(modulus);
    }
    return prepare<zz_pX>(operation, inputs);
}

extern "C" void ntl_run() { work(); }

extern "C" const char *ntl_answer() {
    static std::string text;
    std::ostringstream out;
    print(out);
    text = out.str();
    return text.c_str();
}
