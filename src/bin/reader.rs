fn main() {
    tiltlab::prepare_reader();
}
